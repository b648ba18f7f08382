import type { ReactNode } from 'react';
import type { OwnAccount } from '@/lib/accounts/own-account';
import { sendsMail } from '@/lib/mail/enqueue';
import { TOPIC_NAMES } from '@/lib/mail/topics';
import { Choice } from '../ui/fields';
import { Form } from '../ui/form';
import { chooseMailAction, resendVerificationAction } from './actions';

export function MailSection({ account, isGuest }: { account: OwnAccount; isGuest: boolean }): ReactNode {
  if (!sendsMail() || !account.email) return null;
  return (
    <>
      {!account.isVerified && isGuest && (
        <p className="aside">To hear of replies, open the link that was mailed to this address.</p>
      )}
      {!account.isVerified && !isGuest && (
        <Form action={resendVerificationAction}>
          <p className="aside">This email address is not verified, so no notices are mailed to it.</p>
          <button className="plain">Mail me a link to verify it</button>
        </Form>
      )}
      <Form action={chooseMailAction}>
        <fieldset>
          <legend>Mail me about</legend>
          {account.mail.map(({ topic, isWanted }) => (
            <Choice key={topic} name="topics" value={topic} isChosen={isWanted}>
              {TOPIC_NAMES[topic]}
            </Choice>
          ))}
        </fieldset>
        <button>Save choices</button>
      </Form>
    </>
  );
}
