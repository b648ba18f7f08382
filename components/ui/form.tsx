'use client';

import { createContext, useActionState, useEffect, useId, useRef, useState } from 'react';
import type { ReactNode, SubmitEvent } from 'react';
import { callAction, go } from './call-action';
import { isStillAt } from './focus';
import type { FormAction, FormState } from './form-state';

export const FormContext = createContext<FormState & { errorId?: string }>({});

interface Props<Value> {
  action: FormAction<Value>;
  /** Where the form goes without JavaScript: a page that shows this form again whatever has happened meanwhile. */
  permalink?: string;
  /** Shows the result in place, instead of loading its page. */
  onDone?: (value: Value, form: HTMLFormElement) => Promise<void>;
  id?: string;
  className?: string;
  children?: ReactNode;
}

/** A form for a server action. It shows refusals and keeps what was typed, with JavaScript or without. */
export function Form<Value>({ action, permalink, onDone, children, ...attributes }: Props<Value>): ReactNode {
  const [posted, post] = useActionState(action, {}, permalink);
  const [called, setCalled] = useState<FormState<Value>>();
  const alert = useRef<HTMLParagraphElement>(null);
  const errorId = useId();
  const state = called ?? posted;
  useEffect(() => {
    const form = alert.current?.parentElement;
    if (form && isStillAt(form)) alert.current?.focus();
  }, [state]);

  // React's own submission would empty the fields after a refusal, and replace the page after a network error.
  async function submit(event: SubmitEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    const form = event.currentTarget;
    if (form.hasAttribute('aria-busy')) return;
    const values = new FormData(form, event.nativeEvent.submitter);
    // Whatever was typed after sending would be thrown away with the editor.
    const editor = values.has('preview') ? null : form.querySelector('textarea');
    form.setAttribute('aria-busy', 'true');
    editor?.setAttribute('readonly', '');
    const result = await callAction(action, values);
    setCalled(result);
    const { goTo } = result;
    if (goTo) {
      form.dispatchEvent(new Event('sent'));
      if (onDone) await onDone(result.value as Value, form).catch(() => go(goTo));
      else {
        // Back would otherwise offer what was sent, to be sent again.
        if (form.querySelector('[name=body]')) form.reset();
        go(goTo);
      }
    }
    form.removeAttribute('aria-busy');
    editor?.removeAttribute('readonly');
  }

  const { error, notice, secret } = state;
  return (
    <form {...attributes} action={post} onSubmit={submit}>
      {error && (
        <p id={errorId} ref={alert} className="error" role="alert" tabIndex={-1} autoFocus>
          {error.message}{' '}
          {error.code === 'signed-out' && (
            <a href="/login" target="_blank">
              Sign in, in a new tab
            </a>
          )}
        </p>
      )}
      {notice && (
        <p ref={alert} className="notice" role="status" tabIndex={-1} autoFocus>
          {notice} {secret && <code className="secret">{secret}</code>}
        </p>
      )}
      <FormContext value={{ ...state, errorId }}>{children}</FormContext>
    </form>
  );
}
