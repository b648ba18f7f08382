import type { ReactNode } from 'react';
import { unsubscribeAction } from '@/components/mail/actions';
import { privatePage } from '@/components/site/metadata';
import { Hidden } from '@/components/ui/fields';
import { Form } from '@/components/ui/form';
import { NotFound } from '@/components/ui/problem';
import type { QueryProps } from '@/components/ui/route';
import { t } from '@/lib/language/translate';
import { queryText } from '@/lib/url';
import { readUnsubscribeToken } from '@/lib/mail/choices';
import { TOPIC_NAMES } from '@/lib/mail/topics';

export const generateMetadata = privatePage(() => t('Unsubscribe'));

export default async function UnsubscribePage({ searchParams }: QueryProps): Promise<ReactNode> {
  const token = queryText(await searchParams, 'token');
  const choice = await readUnsubscribeToken(token);
  if (!choice) return <NotFound />;
  return (
    <div className="narrow">
      <h1>Unsubscribe</h1>
      <p>Stop mail about {TOPIC_NAMES[choice.topic]}? Your account page can switch it on again.</p>
      <Form action={unsubscribeAction}>
        <Hidden name="token" value={token} />
        <button>Unsubscribe</button>
      </Form>
    </div>
  );
}
