import * as z from 'zod';
import { unwrap } from '../core/use-case';
import {
  addWebhook,
  loadWebhooks,
  removeWebhook,
  resumeWebhook,
  testWebhook,
  WEBHOOK_EVENTS,
  WEBHOOK_FORMATS,
  type Webhook as StoredWebhook,
} from '../notify/webhooks/manage';
import { emptyResponse, endpoint, type Endpoint } from './endpoint';
import { Id, iso, Time } from './schemas';

const Format = z.enum(WEBHOOK_FORMATS);
const Events = z.array(z.enum(WEBHOOK_EVENTS));

const Webhook = z
  .object({
    id: Id,
    url: z.url(),
    format: Format,
    events: Events,
    secret: z.string().describe('Signs its requests.'),
    waiting: z.int().describe('How many events it has not accepted yet.'),
    lastError: z.string().nullable(),
    pausedUntil: Time.nullable().describe('Set during a pause that the receiver has asked for.'),
    disabledAt: Time.nullable().describe('Set if it was switched off because the receiver answered 410.'),
  })
  .meta({ id: 'Webhook' });

function toJson({ pausedUntil, disabledAt, ...rest }: StoredWebhook): z.infer<typeof Webhook> {
  return Webhook.parse({
    ...rest,
    pausedUntil: pausedUntil && iso(pausedUntil),
    disabledAt: disabledAt && iso(disabledAt),
  });
}

export const WEBHOOK_ENDPOINTS: Endpoint[] = [
  endpoint({
    name: 'listWebhooks',
    method: 'GET',
    path: '/webhooks',
    summary: 'List the webhooks (admins)',
    response: z.object({ webhooks: z.array(Webhook) }),
    run: async ({ actor }) => ({ webhooks: unwrap(await loadWebhooks(actor)).map(toJson) }),
  }),
  endpoint({
    name: 'addWebhook',
    method: 'PUT',
    path: '/webhooks',
    summary: 'Add a webhook, unless the same one exists (admins)',
    body: z.strictObject({ url: z.string(), format: Format.optional(), events: Events.optional() }),
    response: Webhook,
    run: async ({ actor, body }) => toJson(unwrap(await addWebhook(actor, body))),
  }),
  endpoint({
    name: 'testWebhook',
    method: 'POST',
    path: '/webhooks/{id}/test',
    summary: 'Send a test event now (admins)',
    response: z.object({}),
    run: ({ actor, id }) => emptyResponse(testWebhook(actor, id)),
  }),
  endpoint({
    name: 'resumeWebhook',
    method: 'POST',
    path: '/webhooks/{id}/resume',
    summary: 'Switch a webhook on again, or end its pause (admins)',
    response: Webhook,
    run: async ({ actor, id }) => toJson(unwrap(await resumeWebhook(actor, id))),
  }),
  endpoint({
    name: 'removeWebhook',
    method: 'DELETE',
    path: '/webhooks/{id}',
    summary: 'Remove a webhook (admins)',
    response: z.object({}),
    run: ({ actor, id }) => emptyResponse(removeWebhook(actor, id)),
  }),
];
