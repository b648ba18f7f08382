// How server actions read a form and answer it.
import { redirect } from 'next/navigation';
import type { FormAnswer } from '@/lib/core/browser-protocol';
import { paths } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';
import { keepingPlace } from '@/lib/thread/place';
import { parseId } from '@/lib/core/urls/url';
import type { Refusal, Result } from '@/lib/core/use-case';
import { currentPlace, returnUrl } from '../thread/place';
import { FormMessage, Preview } from './form-answer';
import type { FormState } from './form-state';
import { toHtml } from '../ui/to-html';

const NEVER_SENT_BACK = /^(\$ACTION|password$|current$|code$|response$)/;

export function field(form: FormData, name: string): string {
  const value = form.get(name);
  return typeof value === 'string' ? value : '';
}

/** A missing or malformed id becomes one that no row has. */
export function idField(form: FormData, name = 'id'): number {
  return parseId(form.get(name)) ?? 0;
}

export function choiceField<Choice extends string>(
  form: FormData,
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  return choices.find((choice) => choice === form.get(name));
}

export function sentValues(form: FormData): Record<string, string[]> {
  const names = [...new Set(form.keys())].filter((name) => !NEVER_SENT_BACK.test(name));
  return Object.fromEntries(names.map((name) => [name, form.getAll(name).map(String)]));
}

/**
 * Finishes an action whose form the script sent. The server responds with this JSON, and the redirect only stops Next
 * from rendering a page.
 */
export function finishActionWithJson(answer: Promise<FormAnswer>): never {
  currentRequest().formAnswer = answer;
  // The server awaits it only once Next has finished. Until then a failure must not count as unhandled.
  answer.catch(() => undefined);
  redirect(paths.home());
}

/** The same JSON, from a route handler. */
export function jsonResponse(answer: FormAnswer, status = 200): Response {
  return Response.json(answer, { status, headers: { 'cache-control': 'private, no-store' } });
}

/** Shows the form again as it was sent, with a refusal, a preview or both. */
export function showAgain(form: FormData, state: Pick<FormState, 'error' | 'preview'>): FormState {
  if (currentRequest().sender !== 'script') return { ...state, values: sentValues(form) };
  const render = async (): Promise<FormAnswer> => ({
    messageHtml: await toHtml(<FormMessage state={state} />),
    invalidField: state.error?.field,
    previewHtml: await toHtml(<Preview preview={state.preview} />),
    revision: field(form, 'revision'),
  });
  finishActionWithJson(render());
}

export function refused(
  { code, message, field, retryAfter }: Omit<Refusal, 'ok'>,
  form: FormData,
  preview?: FormState['preview'],
): FormState {
  if (retryAfter) currentRequest().retryAfter = retryAfter;
  return showAgain(form, { error: { code, message, field }, preview });
}

/** Finishes an action by redirecting. A thread's URL gets the reader's place added. */
export function leaveFor(path: string, value?: unknown): FormState {
  const { sender } = currentRequest();
  if (sender === 'script') finishActionWithJson(returnUrl(path).then((location) => ({ location })));
  // Without the script, a form may lead only to this site, and so not to an article.
  const location = keepingPlace(path, currentPlace());
  return sender === 'next' ? { goTo: location, value } : redirect(location);
}

/** Shows a refusal in the form, or redirects to the page for the result. */
export function finish<Value>(
  result: Result<Value>,
  form: FormData,
  next: string | ((value: Value) => string),
): FormState {
  if (!result.ok) return refused(result, form);
  return leaveFor(typeof next === 'string' ? next : next(result.value), result.value);
}
