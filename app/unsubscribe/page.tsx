import type { ReactNode } from 'react';
import { unsubscribeAction } from '@/components/mail/actions';
import { privatePage } from '@/components/site/metadata';
import { Hidden } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import { NotFound } from '@/components/ui/problem';
import type { QueryProps } from '@/components/ui/route';
import { t } from '@/lib/core/language/translate';
import { queryText } from '@/lib/core/urls/url';
import { readUnsubscribeToken } from '@/lib/notify/mail/choices';

export const generateMetadata = privatePage(() => t('Unsubscribe'));

const QUESTIONS = {
  reply: () => t('Stop mail about replies to you?'),
  mention: () => t('Stop mail about mentions of you?'),
  follow: () => t('Stop mail about comments in threads that you follow?'),
  approval: () => t('Stop mail about approvals of what you wrote?'),
  queue: () => t('Stop mail about work in the moderation queue?'),
  watch: () => t('Stop mail about the new comments and posts that you watch?'),
};

export default async function UnsubscribePage({ searchParams }: QueryProps): Promise<ReactNode> {
  const token = queryText(await searchParams, 'token');
  const choice = await readUnsubscribeToken(token);
  if (!choice) return <NotFound />;
  return (
    <div className="narrow">
      <h1>{t('Unsubscribe')}</h1>
      <p>
        {QUESTIONS[choice.topic]()} {t('Your account page can switch it on again.', { $context: 'mail about a topic' })}
      </p>
      <Form action={unsubscribeAction}>
        <Hidden name="token" value={token} />
        <button>{t('Unsubscribe')}</button>
      </Form>
    </div>
  );
}
