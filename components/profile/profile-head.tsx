import type { ReactNode } from 'react';
import type { Profile } from '@/lib/accounts/profile';
import { roleName } from '@/lib/access/role-names';
import { isModerator, type Actor } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { LINK_REL } from '@/lib/text/html/policy';
import { paths } from '@/lib/core/urls/paths';
import { Badge, Name } from '../ui/author';
import { Form } from '../form/form';
import { rich } from '../ui/rich';
import { Time } from '../ui/time';
import { muteAction } from './actions';
import { mutedIdsOf } from '@/lib/access/muted-members';

export async function ProfileHead({ member, viewer }: { member: Profile; viewer: Actor }): Promise<ReactNode> {
  const { id, bio, website } = member;
  const isMuted = (await mutedIdsOf(viewer)).includes(id);
  return (
    <div className="profile">
      <h1>
        <Name person={member} />
      </h1>
      {bio && (
        <p className="bio" dir="auto">
          {bio}
        </p>
      )}
      {website && (
        <p>
          <a href={website} rel={`${LINK_REL} me`} translate="no">
            {website.replace(/^https?:\/\/|\/$/g, '')}
          </a>
        </p>
      )}
      <div className="meta">
        {member.badge ? <Badge of={member} /> : <span className="tag">{roleName('member')}</span>}
        <span>{rich('joined {ago}', { ago: <Time at={member.createdAt} /> })}</span>
        <a href={paths.memberFeed(id)}>{t('Feed', { $context: 'Atom feed' })}</a>
        {viewer?.kind === 'member' && viewer.id === id && <a href={paths.accountProfile()}>{t('Edit your profile')}</a>}
        {isModerator(viewer) && <a href={paths.adminMember(id)}>{t('Manage', { $context: 'a member' })}</a>}
        {viewer?.kind === 'member' && viewer.id !== id && (
          <Form action={muteAction}>
            <input type="hidden" name="back" value={paths.member(id)} />
            <button name={isMuted ? 'unmute' : 'mute'} value={id} className="link">
              {isMuted ? t('Unmute') : t('Mute', { $context: 'verb' })}
            </button>
          </Form>
        )}
      </div>
    </div>
  );
}
