import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { AdminPage } from '@/components/moderation/admin-page';
import { privatePage } from '@/components/site/metadata';
import { Problem } from '@/components/ui/problem';
import type { QueryProps } from '@/components/ui/route';
import { NewWebhookForm, WebhookList } from '@/components/webhooks/webhook-forms';
import { t } from '@/lib/core/language/translate';
import { loadWebhooks } from '@/lib/notify/webhooks/manage';

export const generateMetadata = privatePage(() => t('Webhooks'));

export default async function WebhooksPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const viewer = await viewerOrLogin();
  const webhooks = await loadWebhooks(viewer);
  if (!webhooks.ok) return <Problem refusal={webhooks} />;
  return (
    <AdminPage viewer={viewer} section="Webhooks" query={await searchParams}>
      <WebhookList webhooks={webhooks.value} />
      <NewWebhookForm />
    </AdminPage>
  );
}
