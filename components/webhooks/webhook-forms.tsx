import type { ReactNode } from 'react';
import { formatDateTime } from '@/lib/core/language/format';
import { t } from '@/lib/core/language/translate';
import { WEBHOOK_EVENTS, WEBHOOK_FORMATS, type Webhook } from '@/lib/notify/webhooks/manage';
import { Choice, Input, Select } from '../form/fields';
import { Form } from '../form/form';
import { addWebhookAction, webhookAction } from './actions';

const FORMAT_NAMES = { standard: 'JSON', slack: 'Slack', discord: 'Discord' };

type State = Pick<Webhook, 'waiting' | 'lastError' | 'pausedUntil' | 'disabledAt'>;

function whyStopped({ pausedUntil, disabledAt }: State): string | undefined {
  if (disabledAt !== null) {
    return t('Switched off on {dateAndTime}, because the receiver answered 410.', {
      dateAndTime: formatDateTime(disabledAt),
    });
  }
  if (pausedUntil === null) return undefined;
  return t('Paused until {dateAndTime}, because the receiver is busy.', { dateAndTime: formatDateTime(pausedUntil) });
}

function DeliveryState(state: State): ReactNode {
  const [{ waiting: count, lastError }, stopped] = [state, whyStopped(state)];
  if (stopped) {
    return (
      <p className="error">
        {stopped} {t('Waiting events: {count, number}. Each is kept for three days.', { count })}
      </p>
    );
  }
  return (
    lastError && (
      <p className="error">
        <span lang="en" dir="ltr">
          {lastError}
        </span>{' '}
        {t('{count, plural, one {# event waits} other {# events wait}}, and will be sent again within the hour.', {
          count,
        })}
      </p>
    )
  );
}

export function WebhookList({ webhooks }: { webhooks: Webhook[] }): ReactNode {
  if (webhooks.length === 0) {
    return (
      <p className="empty">{t('No webhooks yet. Add one below to hear of new comments in a chat or a program.')}</p>
    );
  }
  return (
    <Form action={webhookAction}>
      {webhooks.map(({ id, url, format, events, secret, ...state }) => (
        <article key={id} className="card">
          <p className="meta">
            <b className="u" translate="no">
              {new URL(url).host}
            </b>
            <span className="tag" translate="no">
              {FORMAT_NAMES[format]}
            </span>
            {events.length === WEBHOOK_EVENTS.length ? (
              <span>{t('all events')}</span>
            ) : (
              <span translate="no">{events.join(', ')}</span>
            )}
          </p>
          <DeliveryState {...state} />
          <details>
            <summary>{t('URL and signing secret')}</summary>
            <code className="secret">{url}</code>
            <code className="secret">{secret}</code>
          </details>
          <div className="buttons">
            {(state.disabledAt ?? state.pausedUntil) !== null && (
              <button name="resume" value={id}>
                {state.disabledAt === null ? t('Resume now') : t('Switch on')}
              </button>
            )}
            <button name="test" value={id} className="plain">
              {t('Send a test')}
            </button>
            <button name="remove" value={id} className="link">
              {t('Remove')}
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
      <h2>{t('Add a webhook')}</h2>
      <Input
        name="url"
        label={t('URL')}
        type="url"
        dir="ltr"
        hint={t('Slack and Discord give you one for a channel.')}
        required
      />
      <Select name="format" label={t('Format', { $context: 'noun' })}>
        <option value="">{t('Choose by the URL')}</option>
        {WEBHOOK_FORMATS.map((format) => (
          <option key={format} value={format} translate="no">
            {FORMAT_NAMES[format]}
          </option>
        ))}
      </Select>
      <fieldset>
        <legend>{t('Events')}</legend>
        {WEBHOOK_EVENTS.map((event) => (
          <Choice key={event} name="events" value={event} isChosen>
            <span translate="no">{event}</span>
          </Choice>
        ))}
      </fieldset>
      <button>{t('Add webhook')}</button>
    </Form>
  );
}
