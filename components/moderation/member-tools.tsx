import type { ReactNode } from 'react';
import { takesPasswords } from '@/lib/auth/providers';
import { roleName } from '@/lib/access/role-names';
import { ROLES } from '@/lib/access/viewer';
import { MAX_IP_BAN_DAYS } from '@/lib/spam/ip';
import { formatDateTime } from '@/lib/core/language/format';
import { t } from '@/lib/core/language/translate';
import type { ManagedMember } from '@/lib/moderation/members/member-list';
import { whyUnmanageable } from '@/lib/moderation/members/members';
import { paths } from '@/lib/core/urls/paths';
import { Choice, Hidden, Input, Select } from '../form/fields';
import { Form } from '../form/form';
import { Options } from '../form/options';
import { banAction, changeRoleAction, clearProfileAction, resetLinkAction, unbanAction } from './actions';

export function MemberTools({ member }: { member: ManagedMember }): ReactNode {
  if (!member.canManage) return <p className="aside">{whyUnmanageable(member)}</p>;
  if (member.isErased) return <LiftBan member={member} />;
  const id = <Hidden name="id" value={member.id} />;
  return (
    <div className="narrow">
      {member.canChangeRole && (
        <Form action={changeRoleAction}>
          {id}
          <div className="inline-fields">
            <Select name="role" label={t('Role')} defaultValue={member.role}>
              <Options values={ROLES} labelOf={roleName} />
            </Select>
            <button>{t('Change role')}</button>
          </div>
        </Form>
      )}

      <ProfileTools member={member} />
      <h2>{t('Ban', { $context: 'noun' })}</h2>
      <LiftBan member={member} />
      <Form action={banAction}>
        {id}
        <Input
          name="days"
          label={t('Days')}
          type="number"
          step="any"
          min={0}
          hint={t('Leave it empty for a permanent ban.')}
        />
        {member.ip && (
          <Input
            name="ipDays"
            label={t('Days to block their IP address too')}
            type="number"
            step="any"
            min={0}
            max={MAX_IP_BAN_DAYS}
            defaultValue={7}
            hint={t('It stops guest comments and sign-ups from there. Leave it empty to ban only this guest.')}
          />
        )}
        <Input name="reason" label={t('Reason')} hint={t('The member sees this.')} />
        <Choice name="removeAll">{t('Also delete all their posts and comments. The log can undo this.')}</Choice>
        <button className="danger">{member.ban ? t('Change the ban') : t('Ban member')}</button>
      </Form>

      {takesPasswords() && member.kind === 'member' && !member.isSelf && (
        <Form action={resetLinkAction}>
          <h2>{t('Lost password')}</h2>
          {id}
          <button className="plain">{t('Make a password-reset link')}</button>
        </Form>
      )}
    </div>
  );
}

function LiftBan({ member: { id, ban, ip } }: { member: ManagedMember }): ReactNode {
  if (!ban) return null;
  return (
    <Form action={unbanAction}>
      <Hidden name="id" value={id} />
      <p className="aside">
        {ban}
        {ip?.bannedUntil &&
          ` ${t('It covers their IP address until {time}.', { time: formatDateTime(ip.bannedUntil) })}`}
      </p>
      <button>{t('Lift the ban')}</button>
    </Form>
  );
}

function ProfileTools({ member: { id, avatar, bio, website } }: { member: ManagedMember }): ReactNode {
  if (!(avatar || bio || website)) return null;
  return (
    <Form action={clearProfileAction}>
      <h2>{t('Profile')}</h2>
      <Hidden name="id" value={id} />
      {/* Enter in a field presses a form's first button. */}
      <button hidden disabled />
      {avatar && <img className="picture" src={paths.image(avatar)} alt={t('Their picture')} />}
      {(bio || website) && (
        <p className="bio" dir="auto">
          {[bio, website].filter(Boolean).join('\n')}
        </p>
      )}
      <Input name="reason" label={t('Why it is cleared')} hint={t('Optional. The member is told this.')} />
      <div className="buttons">
        {avatar && (
          <button name="part" value="avatar" className="plain">
            {t('Clear the picture')}
          </button>
        )}
        {(bio || website) && (
          <button name="part" value="text" className="plain">
            {t('Clear the text and link')}
          </button>
        )}
      </div>
    </Form>
  );
}
