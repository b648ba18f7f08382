'use client';

import { use, useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { useControl } from './fields';
import { FormContext } from './form';
import { recall, remember } from './storage';

interface Props {
  label: string;
  hidesLabel?: boolean;
  initial?: string;
  /** Names the draft that this browser keeps until the form is sent. */
  draftKey?: string;
  /** Added below whatever the editor starts with. */
  quote?: string;
  rows: number;
  required?: boolean;
  autoFocus?: boolean;
  /** The buttons that send. The first is the one that Ctrl+Enter presses. */
  children: ReactNode;
  after?: ReactNode;
}

function keepDraft(
  field: HTMLInputElement | HTMLTextAreaElement,
  key: string,
  initial: string,
  signal: AbortSignal,
): void {
  const save = (): void => remember(key, field.value === initial ? '' : field.value);
  // Text that is there already was typed before this script ran, and is newer than any draft.
  if (field.value === initial) field.value = recall(key) ?? initial;
  save();
  field.addEventListener('input', save, { signal });
  field.form?.addEventListener('sent', () => remember(key, ''), { signal });
}

/** The `body` field, with a preview and a saved draft. */
export function Editor(props: Props): ReactNode {
  const { label, hidesLabel, initial = '', draftKey, quote, children, after, ...attributes } = props;
  const { preview } = use(FormContext);
  const control = useControl({ name: 'body' }, initial);
  const area = useRef<HTMLTextAreaElement>(null);

  useEffect(() => {
    const element = area.current;
    const form = element?.form;
    if (!element || !form || !draftKey) return;
    const listening = new AbortController();
    const title = form.querySelector<HTMLInputElement>('[name=title]');
    if (title) keepDraft(title, `${draftKey}:title`, title.defaultValue, listening.signal);
    keepDraft(element, draftKey, initial, listening.signal);
    if (quote && !element.value.includes(quote)) {
      element.value = `${element.value.trimEnd()}\n\n${quote}`.trimStart();
      remember(draftKey, element.value);
    }
    element.setSelectionRange(element.value.length, element.value.length);
    return () => listening.abort();
  }, [draftKey, initial, quote]);

  function sendOnControlEnter(event: KeyboardEvent<HTMLTextAreaElement>): void {
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.currentTarget.form?.querySelector('button')?.click();
  }

  return (
    <>
      <div className="field">
        <label htmlFor={control.id} className={hidesLabel ? 'unseen' : undefined}>
          {label}
        </label>
        <textarea
          {...attributes}
          {...control}
          ref={area}
          dir="auto"
          placeholder={hidesLabel ? `${label}…` : undefined}
          onKeyDown={sendOnControlEnter}
        />
      </div>
      <div className="buttons">
        {children}
        <button name="preview" value="1" className="plain">
          Preview
        </button>
        {after}
        <small>Markdown works here.</small>
      </div>
      <div aria-live="polite">
        {preview && (
          <figure className="preview">
            <figcaption>{preview.label}</figcaption>
            <div className="b" dir="auto" dangerouslySetInnerHTML={{ __html: preview.html }} />
          </figure>
        )}
      </div>
    </>
  );
}
