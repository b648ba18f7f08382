// How server actions read a form and answer it.
import { redirect } from 'next/navigation';
import { parseId } from '@/lib/url';
import { currentRequest } from '@/lib/request';
import type { Refusal, Result } from '@/lib/use-case';
import type { FormState } from './form-state';

const NEVER_SENT_BACK = /^(\$ACTION|password$|current$)/;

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

export function refused({ code, message, field, retryAfter }: Omit<Refusal, 'ok'>, form: FormData): FormState<never> {
  if (retryAfter) currentRequest().retryAfter = retryAfter;
  return { error: { code, message, field }, values: sentValues(form) };
}

/**
 * Ends an action at another page. With JavaScript the form itself decides: it may show the result in place, and
 * otherwise loads the page in full, so that fragments, `:target` and Back work as they do without.
 */
export function leaveFor<Value = never>(path: string, value?: Value): FormState<Value> {
  if (currentRequest().wantsDocument) redirect(path);
  return { goTo: path, value };
}

/** Shows a refusal in the form, or goes on to the page for the result. */
export function finish<Value>(
  result: Result<Value>,
  form: FormData,
  next: string | ((value: Value) => string),
): FormState<Value> {
  if (!result.ok) return refused(result, form);
  return leaveFor(typeof next === 'string' ? next : next(result.value), result.value);
}
