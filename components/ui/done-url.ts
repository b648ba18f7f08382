import type { Logged } from '@/lib/moderation/record';
import { withParameters } from '@/lib/url';
import type { DoneName } from './done-messages';

/** The URL of a page, with the parameters that make it confirm an action. */
export function withDone(path: string, done: DoneName, logged: Partial<Logged> = {}): string {
  const { count, posts, threadComments: along, entryId: entry } = logged;
  return withParameters(path, { done, count, posts, along, entry });
}
