'use client';

import { cachedPart } from '../ui/cached-part';
import { Form } from './form';
import type { FormAction } from './form-state';

interface Props {
  action: FormAction;
  className?: string;
  /** The hidden fields. */
  values: Record<string, string | number>;
  /** Their labels tell one action's form from another's in the cache. */
  buttons: { label: string; name?: string; value?: string; title?: string }[];
}

/** A form of buttons that look like links. */
export const ButtonForm = cachedPart('buttons', ({ values, buttons, ...form }: Props) => (
  <Form {...form}>
    {Object.entries(values).map(([name, value]) => (
      <input key={name} type="hidden" name={name} value={value} />
    ))}
    {buttons.map(({ label, ...button }) => (
      <button key={label} className="link" {...button}>
        {label}
      </button>
    ))}
  </Form>
));
