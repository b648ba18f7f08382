import type { Refusal } from '@/lib/use-case';

/** What a server action tells its form. */
export interface FormState<Value = unknown> {
  error?: Omit<Refusal, 'ok'>;
  /** What was sent, to fill the form in again when the browser has no JavaScript to keep it. */
  values?: Record<string, string[]>;
  notice?: string;
  /** Something to copy, shown this once. */
  secret?: string;
  preview?: { label: string; html: string };
  /** The action is done, and this is the page that shows its result. */
  goTo?: string;
  value?: Value;
}

export type FormAction<Value = unknown> = (previous: FormState<Value>, form: FormData) => Promise<FormState<Value>>;
