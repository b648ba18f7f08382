import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { inviteAction, revokeInvitationAction } from '@/components/invitations/actions';
import { AdminPage } from '@/components/moderation/admin-page';
import { privatePage } from '@/components/site/metadata';
import { siteSettings } from '@/components/site/settings';
import { Input } from '@/components/ui/fields';
import { Form } from '@/components/ui/form';
import { Problem } from '@/components/ui/problem';
import type { QueryProps } from '@/components/ui/route';
import { Slot } from '@/components/ui/slot';
import { INVITATION_LIMITS, loadInvitations } from '@/lib/accounts/invitations';
import { t } from '@/lib/language/translate';
import { paths } from '@/lib/paths';
import { utc } from '@/lib/time';

export const generateMetadata = privatePage(() => t('Invitations'));

export default async function InvitationsPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const viewer = await viewerOrLogin();
  const invitations = await loadInvitations(viewer);
  if (!invitations.ok) return <Problem refusal={invitations} />;
  return (
    <AdminPage viewer={viewer} section="Members" title="Invitations" query={await searchParams}>
      <p>
        An invitation is a link that lets people sign up while sign-up is closed.{' '}
        {(await siteSettings()).signUp === 'open' && (
          <>
            It is open now, so nobody needs one. You can close it in{' '}
            <a href={`${paths.adminSettings()}#taking-part`}>the settings</a>.
          </>
        )}
      </p>
      <Form action={inviteAction} className="narrow">
        <Input
          name="note"
          label="Note"
          hint="Optional, such as whom it is for. Only admins see it."
          autoComplete="off"
        />
        <div className="inline-fields">
          <Input
            name="uses"
            label="How many people"
            type="number"
            min={1}
            max={INVITATION_LIMITS.uses}
            defaultValue={1}
            required
          />
          <Input
            name="days"
            label="For how many days"
            type="number"
            min={1}
            max={INVITATION_LIMITS.days}
            defaultValue={7}
            required
          />
        </div>
        <button>Make a link</button>
      </Form>
      <h2>Open invitations</h2>
      <Slot name="invitations">
        <Form action={revokeInvitationAction}>
          {invitations.value.map(({ id, note, invitedBy, uses, mostUses, expiresAt }) => (
            <p key={id} className="card meta">
              <bdi className="u">{note || `Invitation ${id}`}</bdi>
              <span>
                by <bdi>{invitedBy}</bdi>
              </span>
              <span>{`${uses} of ${mostUses} used`}</span>
              <span>until {utc(expiresAt)}</span>
              <button name="id" value={id} className="link" aria-label={`Revoke ${note || `invitation ${id}`}`}>
                Revoke
              </button>
            </p>
          ))}
        </Form>
        {invitations.value.length === 0 && <p className="empty">There is none. Make one above.</p>}
      </Slot>
    </AdminPage>
  );
}
