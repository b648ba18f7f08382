'use client';

import { use, type ReactNode } from 'react';
import { useControl } from './fields';
import { FormContext } from './form';
import { Preview } from './form-answer';

interface Props {
  label: string;
  hidesLabel?: boolean;
  initial?: string;
  /** Names the draft that the script keeps until the form is sent. */
  draftKey?: string;
  rows: number;
  required?: boolean;
  autoFocus?: boolean;
  /** Further fields, between the text and the buttons. */
  fields?: ReactNode;
  /** The buttons that send. The first is the one that Ctrl+Enter presses. */
  children: ReactNode;
  after?: ReactNode;
}

/** The `body` field, with its buttons and a preview. */
export function Editor(props: Props): ReactNode {
  const { label, hidesLabel, initial = '', draftKey, fields, children, after, ...attributes } = props;
  const { preview } = use(FormContext);
  const control = useControl({ name: 'body' }, initial);
  return (
    <>
      <div className="field">
        <label htmlFor={control.id} className={hidesLabel ? 'unseen' : undefined}>
          {label}
        </label>
        <textarea
          {...attributes}
          {...control}
          dir="auto"
          placeholder={hidesLabel ? `${label}…` : undefined}
          data-editor
          data-draft={draftKey}
        />
      </div>
      {fields}
      <div className="buttons">
        {children}
        <button name="preview" value="1" className="plain">
          Preview
        </button>
        {after}
        <small>Markdown works here.</small>
      </div>
      <div aria-live="polite" data-preview>
        <Preview preview={preview} />
      </div>
    </>
  );
}
