import type { ReactNode } from 'react';
import { takesPasswords } from '@/lib/accounts/providers';
import { ROLES } from '@/lib/accounts/viewer';
import { LONGEST_IP_BAN_DAYS } from '@/lib/guests/ip';
import type { ManagedMember } from '@/lib/moderation/member-list';
import { paths } from '@/lib/paths';
import { utc } from '@/lib/time';
import { Choice, Hidden, Input, Select } from '../ui/fields';
import { Form } from '../ui/form';
import { banAction, changeRoleAction, clearProfileAction, resetLinkAction, unbanAction } from './actions';

export function MemberTools({ member }: { member: ManagedMember }): ReactNode {
  if (!member.canManage) return <p className="aside">Only admins can act on the accounts of {member.role}s.</p>;
  const ipBannedUntil = member.ip?.bannedUntil;
  const id = <Hidden name="id" value={member.id} />;
  return (
    <div className="narrow">
      {member.canChangeRole && (
        <Form action={changeRoleAction}>
          {id}
          <div className="inline-fields">
            <Select name="role" label="Role" defaultValue={member.role}>
              {ROLES.map((role) => (
                <option key={role}>{role}</option>
              ))}
            </Select>
            <button>Change role</button>
          </div>
        </Form>
      )}

      <ProfileTools member={member} />
      <h2>Ban</h2>
      {member.ban && (
        <Form action={unbanAction}>
          {id}
          <p className="aside">
            {member.ban}
            {ipBannedUntil && ` It covers their IP address until ${utc(ipBannedUntil)}.`}
          </p>
          <button>Lift the ban</button>
        </Form>
      )}
      <Form action={banAction}>
        {id}
        <Input name="days" label="Days" type="number" step="any" min={0} hint="Leave it empty for a permanent ban." />
        {member.ip && (
          <Input
            name="ipDays"
            label="Days to block their IP address too"
            type="number"
            step="any"
            min={0}
            max={LONGEST_IP_BAN_DAYS}
            defaultValue={7}
            hint="It stops guest comments and sign-ups from there. Leave it empty to ban only this guest."
          />
        )}
        <Input name="reason" label="Reason" hint="The member sees this." />
        <Choice name="removeAll">Also delete all their posts and comments. The log can undo this.</Choice>
        <button className="danger">{member.ban ? 'Change the ban' : 'Ban member'}</button>
      </Form>

      {takesPasswords() && member.kind === 'member' && (
        <Form action={resetLinkAction}>
          <h2>Lost password</h2>
          {id}
          <button className="plain">Make a password-reset link</button>
        </Form>
      )}
    </div>
  );
}

function ProfileTools({ member: { id, avatar, bio, website } }: { member: ManagedMember }): ReactNode {
  if (!(avatar || bio || website)) return null;
  return (
    <Form action={clearProfileAction}>
      <h2>Profile</h2>
      <Hidden name="id" value={id} />
      {/* Enter in a field presses a form's first button. */}
      <button hidden disabled />
      {avatar && <img className="picture" src={paths.image(avatar)} alt="Their picture" />}
      {(bio || website) && (
        <p className="bio" dir="auto">
          {[bio, website].filter(Boolean).join('\n')}
        </p>
      )}
      <Input name="reason" label="Why it is cleared" hint="Optional. The member is told this." />
      <div className="buttons">
        {avatar && (
          <button name="part" value="avatar" className="plain">
            Clear the picture
          </button>
        )}
        {(bio || website) && (
          <button name="part" value="text" className="plain">
            Clear the text and link
          </button>
        )}
      </div>
    </Form>
  );
}
