import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { ResetFactorsForm } from '@/components/factors/reset-form';
import { AdminPage } from '@/components/moderation/admin-page';
import { kindName } from '@/components/moderation/kind-name';
import { privatePage } from '@/components/site/metadata';
import { MemberTools } from '@/components/moderation/member-tools';
import { Done } from '@/components/confirmation/done';
import { Problem } from '@/components/ui/problem';
import { idOf, type IdProps, type QueryProps } from '@/components/ui/route';
import { roleName } from '@/lib/access/role-names';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { loadManagedMember } from '@/lib/moderation/members/member-list';

export const generateMetadata = privatePage(() => t('Manage a member'));

export default async function ManageMemberPage(props: IdProps & QueryProps): Promise<ReactNode> {
  const viewer = await viewerOrLogin();
  const found = await loadManagedMember(viewer, await idOf(props));
  // The confirmation is still shown, because a ban can be undone after its member has deleted their account.
  if (!found.ok)
    return (
      <>
        <Done query={await props.searchParams} />
        <Problem refusal={found} />
      </>
    );
  const member = found.value;
  return (
    <AdminPage viewer={viewer} section="Members" title={member.name} query={await props.searchParams}>
      <p className="meta">
        <span className="tag">{member.kind === 'member' ? roleName(member.role) : kindName(member.kind)}</span>
        {member.email && <span translate="no">{member.email}</span>}
        {!member.isErased && <a href={paths.member(member.id)}>{t('Profile')}</a>}
        <a href={paths.adminComments({ member: member.id })}>{t('All their comments')}</a>
      </p>
      <MemberTools member={member} />
      {member.hasSecondFactor && member.id !== viewer.id && <ResetFactorsForm viewer={viewer} memberId={member.id} />}
    </AdminPage>
  );
}
