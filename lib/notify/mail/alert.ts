import type { Tx } from '@/db/engine/engine';
import type { MemberRow } from '@/db/queries/accounts/members';
import { formatDateTime } from '@/lib/core/language/format';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { tryConsume } from '@/lib/core/rate-limits/consume';
import { publicUrl } from '@/lib/core/config/config';
import { enqueue, sendsMail, type Message } from './enqueue';
import { rateLimits } from '@/lib/core/rate-limits/table';

/**
 * Mails a member about a change that an account thief might make. The mail goes to the address in `member`, even if
 * the change replaces that address. `subject` is called in the member's language.
 */
export async function alertMember(tx: Tx, member: MemberRow, subject: () => string): Promise<void> {
  if (!sendsMail() || !(await tryConsume(tx, rateLimits.securityAlert(member.id)))) return;
  await enqueue(tx, member, () => alertAbout(subject()), { isAlert: true });
}

function alertAbout(subject: string): Message {
  const paragraphs = [
    subject,
    t('This happened on {dateAndTime}.', { dateAndTime: formatDateTime(Date.now()) }),
    t('If that was you, or you asked for it, there is nothing to do.'),
    t(
      'If not, someone else may have your account. Set a new password, and check your sessions, linked providers and second factors: {url}',
      { url: publicUrl(paths.account()) },
    ),
    t('If you can no longer sign in, ask those who run the site: {url}', { url: publicUrl(paths.about()) }),
  ];
  return { subject, paragraphs };
}
