'use client';

import { createContext, useActionState, useEffect, useId, useRef, useState } from 'react';
import type { ReactNode, SubmitEvent } from 'react';
import { callAction, go } from './call-action';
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
  const isBusy = useRef(false);
  const alert = useRef<HTMLParagraphElement>(null);
  const errorId = useId();
  const state = called ?? posted;
  useEffect(() => alert.current?.focus(), [state]);

  // React's own submission would empty the fields after a refusal, and replace the page after a network error.
  async function submit(event: SubmitEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    if (isBusy.current) return;
    const form = event.currentTarget;
    isBusy.current = true;
    form.ariaBusy = 'true';
    const result = await callAction(action, new FormData(form, event.nativeEvent.submitter));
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
    isBusy.current = false;
    form.ariaBusy = null;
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
