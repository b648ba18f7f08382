// Mail diagnostics for admins: stuck mail, and the test mail.
import { reader } from '@/db/engine/connection';
import { failingMailByCause, type FailingMail } from '@/db/queries/notify/mail';
import { findMember } from '@/db/queries/accounts/members';
import { requireAdmin, type Actor } from '@/lib/access/viewer';
import { mailLanguage } from '@/lib/core/language/choose';
import { t } from '@/lib/core/language/translate';
import { logger } from '@/lib/core/runtime/logger';
import { paths } from '@/lib/core/urls/paths';
import { consumeUpFront } from '@/lib/core/rate-limits/consume';
import { publicUrl } from '@/lib/core/config/config';
import { loadSettings } from '@/lib/core/settings/settings';
import { attempt, refuse, type Result } from '@/lib/core/use-case';
import { requireMail, composeIn } from './enqueue';
import { send } from './send';
import { rateLimits } from '@/lib/core/rate-limits/table';

const CAUSES_SHOWN = 5;

export interface StuckMail {
  total: number;
  /** Only the most frequent causes. */
  causes: FailingMail[];
}

/** Mail that has failed at least once, and is still being retried. */
export function loadStuckMail(actor: Actor): Promise<Result<StuckMail>> {
  return attempt(async () => {
    requireAdmin(actor);
    requireMail();
    const causes = await failingMailByCause(reader());
    return { total: causes.reduce((sum, { mails }) => sum + mails, 0), causes: causes.slice(0, CAUSES_SHOWN) };
  });
}

/** Mails the admin at once, bypassing the outbox, so that the outcome can be shown. Resolves to the recipient. */
export function sendTestMail(actor: Actor): Promise<Result<string>> {
  return attempt(async () => {
    requireAdmin(actor);
    requireMail();
    const member = await findMember(reader(), actor.id);
    if (!member?.email) refuse('invalid', t('Your account has no email to send it to. Add one under Account.'));
    await consumeUpFront(rateLimits.testMail(actor.id));
    const settings = await loadSettings();
    const language = mailLanguage(member, settings.language);
    const content = composeIn(language, settings.siteName, () => ({
      subject: t('Test mail', { $context: 'noun' }),
      paragraphs: [t('You asked for this test at {url}. The site can send mail.', { url: publicUrl(paths.admin()) })],
    }));
    const failure = await send({ recipient: member.email, language, ...content });
    if (!failure) return member.email;
    logger.warn({ cause: failure.cause }, 'the test mail failed');
    return refuse('unavailable', t('The test mail was not sent. {cause}', { cause: failure.cause }));
  });
}
