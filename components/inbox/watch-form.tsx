import type { ReactNode } from 'react';
import { WATCH_SCOPES, type WatchScope } from '@/lib/notices/watch';
import { Choice } from '../ui/fields';
import { Form } from '../ui/form';
import { watchAction } from './actions';

const WORDS: Record<WatchScope, string> = {
  none: 'Nothing beyond what members are told',
  articles: 'Every comment under an embedded or imported article',
  all: 'Every comment and every post',
};

export function WatchForm({ scope }: { scope: WatchScope }): ReactNode {
  return (
    <Form action={watchAction}>
      <h2>Watching</h2>
      <fieldset>
        <legend>Tell me, in the inbox and by mail, of</legend>
        {WATCH_SCOPES.map((value) => (
          <Choice key={value} type="radio" name="watch" value={value} isChosen={value === scope}>
            {WORDS[value]}
          </Choice>
        ))}
      </fieldset>
      <button>Save what I watch</button>
    </Form>
  );
}
