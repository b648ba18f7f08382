import type { ReactNode } from 'react';
import { paths } from '@/lib/core/urls/paths';
import type { Webhook } from '@/lib/notify/webhooks/manage';
import { rich } from '../ui/rich';

export function DisabledWebhooks({ webhooks }: { webhooks: Webhook[] }): ReactNode {
  return webhooks
    .filter(({ disabledAt }) => disabledAt !== null)
    .map(({ id, url }) => (
      <p key={id} className="error">
        {rich('The webhook for {host} is switched off, because its receiver answered 410. <a>Open the webhooks</a>', {
          host: <b translate="no">{new URL(url).host}</b>,
          a: <a href={paths.adminWebhooks()} />,
        })}
      </p>
    ));
}
