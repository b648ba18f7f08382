import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { Options } from '@/components/form/options';
import { AdminPage } from '@/components/moderation/admin-page';
import { kindName } from '@/components/moderation/kind-name';
import { privatePage } from '@/components/site/metadata';
import { Name } from '@/components/ui/author';
import { Pager } from '@/components/ui/pager';
import { Problem } from '@/components/ui/problem';
import { rich } from '@/components/ui/rich';
import type { QueryProps } from '@/components/ui/route';
import { Time } from '@/components/ui/time';
import { roleName } from '@/lib/access/role-names';
import { isAdmin, ROLES } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { queryChoice, queryPage, queryText } from '@/lib/core/urls/url';
import { loadMembers } from '@/lib/moderation/members/member-list';

export const generateMetadata = privatePage(() => t('Members'));

export default async function MembersPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const [viewer, query] = [await viewerOrLogin(), await searchParams];
  const [find, role, banned] = [queryText(query, 'q'), queryChoice(query, 'role', ROLES), queryText(query, 'banned')];
  const members = await loadMembers(viewer, { find, role, banned: banned !== '' }, queryPage(query));
  if (!members.ok) return <Problem refusal={members} />;
  return (
    <AdminPage viewer={viewer} section="Members">
      {isAdmin(viewer) && (
        <p>
          <a href={paths.adminInvitations()}>{t('Invite people')}</a>
        </p>
      )}
      <form className="filters" action={paths.adminMembers()}>
        <label>
          {t('Name or email')} <input name="q" type="search" defaultValue={find} />
        </label>
        <label>
          {t('Role')}
          <select name="role" defaultValue={role}>
            <option value="">{t('any', { $context: 'role' })}</option>
            <Options values={ROLES} labelOf={roleName} />
          </select>
        </label>
        <label className="choice">
          <input type="checkbox" name="banned" defaultChecked={banned !== ''} /> {t('Banned')}
        </label>
        <button className="plain">{t('Filter', { $context: 'verb' })}</button>
      </form>
      {members.value.items.map((member) => (
        <p key={member.id} className="card meta row">
          <span className="meta">
            <Name person={member} href={paths.adminMember(member.id)} />
            {member.role !== 'member' && <span className="tag accent">{roleName(member.role)}</span>}
            {member.kind !== 'member' && <span className="tag">{kindName(member.kind)}</span>}
            {member.hasSecondFactor === false && <span className="tag">{t('no second factor')}</span>}
            {member.ban && <span className="tag warning">{t('banned')}</span>}
          </span>
          <span translate="no">{member.email}</span>
          <span>{rich('joined {ago}', { ago: <Time at={member.createdAt} /> })}</span>
        </p>
      ))}
      {members.value.items.length === 0 && <p className="empty">{t('No member matches. Try fewer filters.')}</p>}
      <Pager of={members.value} path={paths.adminMembers()} parameters={{ q: find, role, banned }} />
      {isAdmin(viewer) && (
        <p className="quiet">
          {rich('Imported authors have no account. You can <a>give what they wrote to a member</a>.', {
            a: <a href={paths.adminAuthors()} />,
          })}
        </p>
      )}
    </AdminPage>
  );
}
