import { STATUS_CODES } from 'node:http';
import type { z } from 'zod';
import type { Problem } from './schemas';

export const PROBLEM_TYPE = 'application/problem+json';

/** An error in the form of RFC 9457. */
export function problem(status: number, code: string, detail: string, field?: string): z.infer<typeof Problem> {
  return { type: 'about:blank', title: STATUS_CODES[status] ?? 'Error', status, detail, code, field };
}
