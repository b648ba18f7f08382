import type { ReactNode } from 'react';
import type { OwnAccount } from '@/lib/auth/own-account';
import { t } from '@/lib/core/language/translate';
import { sendsMail } from '@/lib/notify/mail/enqueue';
import { topicName } from '@/lib/notify/mail/topics';
import { Choice } from '../form/fields';
import { Form } from '../form/form';
import { chooseMailAction, resendVerificationAction } from './actions';

export function MailSection({ account, isGuest }: { account: OwnAccount; isGuest: boolean }): ReactNode {
  if (!sendsMail() || !account.email) return null;
  return (
    <>
      {!account.isVerified && isGuest && (
        <p className="aside">{t('To hear of replies, open the link that was mailed to this address.')}</p>
      )}
      {!account.isVerified && !isGuest && (
        <Form action={resendVerificationAction}>
          <p className="aside">{t('This email address is not verified, so no notices are mailed to it.')}</p>
          <button className="plain">{t('Mail me a link to verify it')}</button>
        </Form>
      )}
      <Form action={chooseMailAction}>
        <fieldset>
          <legend>{t('Mail me about', { $context: 'before a list of topics' })}</legend>
          {account.mail.map(({ topic, isWanted }) => (
            <Choice key={topic} name="topics" value={topic} isChosen={isWanted}>
              {topicName(topic)}
            </Choice>
          ))}
        </fieldset>
        <button>{t('Save choices')}</button>
      </Form>
    </>
  );
}
