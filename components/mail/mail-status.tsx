import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import type { StuckMail } from '@/lib/notify/mail/status';
import { Form } from '../form/form';
import { rich } from '../ui/rich';
import { Time } from '../ui/time';
import { sendTestMailAction } from './actions';

export function MailStatus({ stuck: { total, causes } }: { stuck: StuckMail }): ReactNode {
  return (
    <>
      <h2>{t('Mail', { $context: 'heading about email' })}</h2>
      {total === 0 ? (
        <p className="aside">{t('No mail is stuck. Mail that cannot be sent will show here.')}</p>
      ) : (
        <p className="notice">
          {t('{count, plural, one {# mail is} other {# mails are}} stuck, and will be retried within the hour.', {
            count: total,
          })}
        </p>
      )}
      {causes.map(({ cause, mails, since }) => (
        <article key={cause} className="card">
          <p lang="en" dir="ltr" translate="no">
            {cause}
          </p>
          <p className="meta">
            <span>{t('{count, plural, one {# mail} other {# mails}}', { count: mails })}</span>
            <span>{rich('first failed {ago}', { ago: <Time at={since} /> })}</span>
          </p>
        </article>
      ))}
      <Form action={sendTestMailAction}>
        <button className="plain">{t('Send me a test mail')}</button>
      </Form>
    </>
  );
}
