import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { inviteAction, revokeInvitationAction } from '@/components/invitations/actions';
import { AdminPage } from '@/components/moderation/admin-page';
import { privatePage } from '@/components/site/metadata';
import { siteSettings } from '@/components/site/settings';
import { Input } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import { Problem } from '@/components/ui/problem';
import { rich } from '@/components/ui/rich';
import type { QueryProps } from '@/components/ui/route';
import { Slot } from '@/components/ui/slot';
import { INVITATION_LIMITS, loadInvitations } from '@/lib/auth/invitations';
import { formatDateTime } from '@/lib/core/language/format';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';

export const generateMetadata = privatePage(() => t('Invitations'));

export default async function InvitationsPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const viewer = await viewerOrLogin();
  const invitations = await loadInvitations(viewer);
  if (!invitations.ok) return <Problem refusal={invitations} />;
  return (
    <AdminPage viewer={viewer} section="Members" title={t('Invitations')} query={await searchParams}>
      <p>
        {t('An invitation is a link that lets people sign up while sign-up is closed.')}{' '}
        {(await siteSettings()).signUp === 'open' &&
          rich('It is open now, so nobody needs one. You can close it in <link>the settings</link>.', {
            $context: 'sign-up',
            link: <a href={`${paths.adminSettings()}#taking-part`} />,
          })}
      </p>
      <Form action={inviteAction} className="narrow">
        <Input
          name="note"
          label={t('Note', { $context: 'noun' })}
          hint={t('Optional, such as whom it is for. Only admins see it.')}
          autoComplete="off"
        />
        <div className="inline-fields">
          <Input
            name="uses"
            label={t('How many people')}
            type="number"
            min={1}
            max={INVITATION_LIMITS.uses}
            defaultValue={1}
            required
          />
          <Input
            name="days"
            label={t('For how many days')}
            type="number"
            min={1}
            max={INVITATION_LIMITS.days}
            defaultValue={7}
            required
          />
        </div>
        <button>{t('Make a link')}</button>
      </Form>
      <h2>{t('Open invitations', { $context: 'heading: those that still work' })}</h2>
      <Slot name="invitations">
        <Form action={revokeInvitationAction}>
          {invitations.value.map(({ id, note, invitedBy, uses, mostUses, expiresAt }) => (
            <p key={id} className="card meta">
              <bdi className="u">{note || t('Invitation {id}', { id })}</bdi>
              <span>{rich('by {name}', { $context: 'who made an invitation', name: <bdi>{invitedBy}</bdi> })}</span>
              <span>{t('{uses, number} of {max, number} used', { uses, max: mostUses })}</span>
              <span>{t('until {date}', { date: formatDateTime(expiresAt) })}</span>
              <button
                name="id"
                value={id}
                className="link"
                aria-label={note ? t('Revoke {name}', { name: note }) : t('Revoke invitation {id}', { id })}
              >
                {t('Revoke')}
              </button>
            </p>
          ))}
        </Form>
        {invitations.value.length === 0 && (
          <p className="empty">{t('There is none. Make one above.', { $context: 'invitation' })}</p>
        )}
      </Slot>
    </AdminPage>
  );
}
