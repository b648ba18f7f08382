import type { Refusal } from '@/lib/core/use-case';

/** What a server action tells its form. */
export interface FormState<Value = unknown> {
  error?: Omit<Refusal, 'ok'>;
  /** What was sent, to fill the form in again. */
  values?: Record<string, string[]>;
  notice?: string;
  /** Something to copy, shown this once. */
  secret?: string;
  preview?: { label: string; html: string };
  /** The page that shows the result, and the result itself. Only an earlier release's open page reads these. */
  goTo?: string;
  value?: Value;
}

export type FormAction<Value = unknown> = (previous: FormState<Value>, form: FormData) => Promise<FormState<Value>>;
