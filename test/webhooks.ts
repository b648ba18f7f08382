import { reader } from '@/db/engine/connection';
import { listWebhooks } from '@/db/queries/notify/webhooks';
import { deliverToWebhook } from '@/lib/notify/webhooks/deliver';

/** Does what one run of each webhook's job would do. */
export async function deliverWebhooks() {
  for (const { id } of await listWebhooks(reader())) await deliverToWebhook(id);
}
