import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import { WATCH_SCOPES, type WatchScope } from '@/lib/notify/inbox/watch';
import { Choice } from '../form/fields';
import { Form } from '../form/form';
import { watchAction } from './actions';

const LABELS: Record<WatchScope, () => string> = {
  none: () => t('Nothing beyond what members are told'),
  articles: () => t('Every comment under an embedded or imported article'),
  all: () => t('Every comment and every post'),
};

export function WatchForm({ scope }: { scope: WatchScope }): ReactNode {
  return (
    <Form action={watchAction}>
      <h2>{t('Watching', { $context: 'heading: what one is notified of' })}</h2>
      <fieldset>
        <legend>{t('Tell me, in the inbox and by mail, of', { $context: 'before a list of choices' })}</legend>
        {WATCH_SCOPES.map((value) => (
          <Choice key={value} type="radio" name="watch" value={value} isChosen={value === scope}>
            {LABELS[value]()}
          </Choice>
        ))}
      </fieldset>
      <button>{t('Save what I watch')}</button>
    </Form>
  );
}
