import type { ReactNode } from 'react';
import { count } from '@/lib/count';
import type { StuckMail } from '@/lib/mail/status';
import { Form } from '../ui/form';
import { Time } from '../ui/time';
import { sendTestMailAction } from './actions';

export function MailStatus({ stuck: { total, causes } }: { stuck: StuckMail }): ReactNode {
  return (
    <>
      <h2>Mail</h2>
      {total === 0 ? (
        <p className="aside">No mail is stuck. Mail that cannot be sent will show here.</p>
      ) : (
        <p className="notice">{count(total, 'mail is', 'mails are')} stuck, and will be retried within the hour.</p>
      )}
      {causes.map(({ cause, mails, since }) => (
        <article key={cause} className="card">
          <p>{cause}</p>
          <p className="meta">
            <span>{count(mails, 'mail')}</span>
            <span>
              first failed <Time at={since} />
            </span>
          </p>
        </article>
      ))}
      <Form action={sendTestMailAction}>
        <button className="plain">Send me a test mail</button>
      </Form>
    </>
  );
}
