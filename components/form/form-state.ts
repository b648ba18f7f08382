import type { Refusal } from '@/lib/core/use-case';

/** What a server action returns to its form. */
export interface FormState {
  error?: Omit<Refusal, 'ok'>;
  /** What was sent, to fill the form in again. */
  values?: Record<string, string[]>;
  notice?: string;
  /** A value to copy, such as a token, that is shown only once. */
  secret?: string;
  preview?: { label: string; html: string };
  /**
   * The page that shows the result, and the result itself. Only Next's client in an earlier release's page reads these.
   */
  goTo?: string;
  value?: unknown;
}

export type FormAction = (previous: FormState, form: FormData) => Promise<FormState>;
