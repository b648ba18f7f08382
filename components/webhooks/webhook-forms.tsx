import type { ReactNode } from 'react';
import { count } from '@/lib/count';
import { WEBHOOK_EVENTS, WEBHOOK_FORMATS, type Webhook } from '@/lib/webhooks/manage';
import { Choice, Input, Select } from '../ui/fields';
import { Form } from '../ui/form';
import { addWebhookAction, webhookAction } from './actions';

const FORMAT_NAMES = { standard: 'JSON', slack: 'Slack', discord: 'Discord' };

export function WebhookList({ webhooks }: { webhooks: Webhook[] }): ReactNode {
  if (webhooks.length === 0) {
    return <p className="empty">No webhooks yet. Add one below to hear of new comments in a chat or a program.</p>;
  }
  return (
    <Form action={webhookAction}>
      {webhooks.map(({ id, url, format, events, secret, waiting, lastError }) => (
        <article key={id} className="card">
          <p className="meta">
            <b className="u">{new URL(url).host}</b>
            <span className="tag">{FORMAT_NAMES[format]}</span>
            <span>{events.length === WEBHOOK_EVENTS.length ? 'all events' : events.join(', ')}</span>
          </p>
          {lastError && (
            <p className="error">
              {lastError} {count(waiting, 'event waits', 'events wait')}, and will be sent again within the hour.
            </p>
          )}
          <details>
            <summary>URL and signing secret</summary>
            <code className="secret">{url}</code>
            <code className="secret">{secret}</code>
          </details>
          <div className="buttons">
            <button name="test" value={id} className="plain">
              Send a test
            </button>
            <button name="remove" value={id} className="link">
              Remove
            </button>
          </div>
        </article>
      ))}
    </Form>
  );
}

export function NewWebhookForm(): ReactNode {
  return (
    <Form action={addWebhookAction} className="narrow">
      <h2>Add a webhook</h2>
      <Input
        name="url"
        label="URL"
        type="url"
        dir="ltr"
        hint="Slack and Discord give you one for a channel."
        required
      />
      <Select name="format" label="Format">
        <option value="">Choose by the URL</option>
        {WEBHOOK_FORMATS.map((format) => (
          <option key={format} value={format}>
            {FORMAT_NAMES[format]}
          </option>
        ))}
      </Select>
      <fieldset>
        <legend>Events</legend>
        {WEBHOOK_EVENTS.map((event) => (
          <Choice key={event} name="events" value={event} isChosen>
            {event}
          </Choice>
        ))}
      </fieldset>
      <button>Add webhook</button>
    </Form>
  );
}
