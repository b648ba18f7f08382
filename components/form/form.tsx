'use client';

// The form and its fields are client components only because React passes an action's result through a hook. They run
// only on the server: the browser gets no React.
import { createContext, use, useActionState, useId, type ReactNode } from 'react';
import { keepingPlace } from '@/lib/thread/place';
import { PageContext } from '../ui/cached-part';
import { FormMessage } from './form-answer';
import type { FormAction, FormState } from './form-state';

export const FormContext = createContext<FormState & { errorId?: string }>({});

interface Props {
  action: FormAction;
  /** The URL to post to. That page must show this form again, even if its subject has gone. */
  permalink?: string;
  id?: string;
  className?: string;
  /** On a thread, the result is shown in place. */
  isInPlace?: boolean;
  children?: ReactNode;
}

/** A plain HTML form for a server action. It shows refusals and keeps what was typed. browser/forms/ sends it too. */
export function Form({ action, permalink, isInPlace, children, ...attributes }: Props): ReactNode {
  const { place } = use(PageContext);
  const [state, post] = useActionState(action, {}, permalink && keepingPlace(permalink, place));
  const errorId = useId();
  return (
    <form {...attributes} action={post} data-send={isInPlace ? 'in-place' : ''}>
      <FormMessage state={state} id={errorId} />
      <FormContext value={{ ...state, errorId }}>{children}</FormContext>
    </form>
  );
}
