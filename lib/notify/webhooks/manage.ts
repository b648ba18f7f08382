import { reader } from '@/db/engine/connection';
import type { Db } from '@/db/engine/engine';
import { WEBHOOK_EVENTS, type WebhookFormat } from '@/db/vocabulary';
import {
  backlogOf,
  deleteWebhook,
  findWebhook,
  insertWebhook,
  listWebhooks,
  updateWebhook,
  type WebhookRow,
} from '@/db/queries/notify/webhooks';
import { newToken } from '@/lib/core/runtime/token';
import { requireAdmin, type Actor } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { consumeUpFront } from '@/lib/core/rate-limits/consume';
import { checkedLine } from '@/lib/core/input';
import { attempt, refuse, write, type Result } from '@/lib/core/use-case';
import { hasForbiddenIp, privateNetworkMessage } from './destination';
import { formatFor } from './formats';
import { endOfPause } from './pause';
import { newSecret, send } from './send';
import { rateLimits } from '@/lib/core/rate-limits/table';

export { WEBHOOK_EVENTS, WEBHOOK_FORMATS } from '@/db/vocabulary';

const MAX_WEBHOOKS = 10;
const MAX_URL_LENGTH = 2_000;

export type Webhook = WebhookRow & { waiting: number; lastError: string | null };

async function withState(db: Db, row: WebhookRow): Promise<Webhook> {
  return { ...row, pausedUntil: endOfPause(row), ...(await backlogOf(db, row.id)) };
}

async function existingWebhook(db: Db, id: number): Promise<WebhookRow> {
  return (await findWebhook(db, id)) ?? refuse('not-found', t('That webhook does not exist.'));
}

export function loadWebhooks(actor: Actor): Promise<Result<Webhook[]>> {
  return attempt(async () => {
    requireAdmin(actor);
    const rows = await listWebhooks(reader());
    return Promise.all(rows.map((row) => withState(reader(), row)));
  });
}

interface WebhookInput {
  url: string;
  /** By default, guessed from the URL's host. */
  format?: WebhookFormat;
  /** By default, all events. */
  events?: string[];
}

function checkedUrl(typed: string): URL {
  const text = checkedLine(typed, { field: 'url', label: 'URL', maxLength: MAX_URL_LENGTH });
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) {
    refuse('invalid', t('That is not a URL. Write it like https://example.com/hook.'), 'url');
  }
  const url = new URL(text);
  return hasForbiddenIp(url) ? refuse('invalid', privateNetworkMessage(), 'url') : url;
}

/** Adding an identical webhook again counts as success. */
export function addWebhook(actor: Actor, input: WebhookInput): Promise<Result<Webhook>> {
  return write(async (tx) => {
    requireAdmin(actor);
    const url = checkedUrl(input.url);
    const format = input.format ?? formatFor(url);
    const events = WEBHOOK_EVENTS.filter((event) => input.events?.includes(event) ?? true);
    if (events.length === 0) refuse('invalid', t('Choose at least one event.'), 'events');

    const existing = await listWebhooks(tx);
    const same = existing.find((other) => other.url === url.href);
    if (same && (same.format !== format || same.events.join() !== events.join())) {
      refuse('conflict', t('That URL already has a webhook. Remove it first.'), 'url');
    }
    if (!same && existing.length >= MAX_WEBHOOKS)
      refuse('invalid', t('The limit is {max, plural, one {# webhook} other {# webhooks}}.', { max: MAX_WEBHOOKS }));
    const row =
      same ?? (await insertWebhook(tx, { url: url.href, format, events, secret: newSecret(), createdAt: Date.now() }));
    return withState(tx, row);
  });
}

/** Switches the webhook on and ends its pause, so that its waiting events are sent. */
export function resumeWebhook(actor: Actor, id: number): Promise<Result<Webhook>> {
  return write(async (tx) => {
    requireAdmin(actor);
    await updateWebhook(tx, id, { disabledAt: null, pausedUntil: null });
    return withState(tx, await existingWebhook(tx, id));
  });
}

/** Also deletes the webhook's queued events. */
export function removeWebhook(actor: Actor, id: number): Promise<Result> {
  return write(async (tx) => {
    requireAdmin(actor);
    await deleteWebhook(tx, id);
  });
}

/** Sends a test event at once, bypassing the outbox, so that the outcome can be shown. */
export function testWebhook(actor: Actor, id: number): Promise<Result> {
  return attempt(async () => {
    requireAdmin(actor);
    const webhook = await existingWebhook(reader(), id);
    await consumeUpFront(rateLimits.webhookTest(actor.id));
    const failure = await send(webhook, `msg_${newToken()}`, {
      type: 'test',
      timestamp: new Date().toISOString(),
      data: {},
    });
    if (failure) refuse('unavailable', `${t('The test failed.')} ${failure.cause}`);
  });
}
