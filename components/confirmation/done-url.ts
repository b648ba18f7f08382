import type { Logged } from '@/lib/moderation-log/record';
import { withParameters } from '@/lib/core/urls/url';
import type { DoneName } from './done-messages';

/** The message to show instead if a logged action changed nothing, and so has no log entry. */
const IF_UNCHANGED: Partial<Record<DoneName, DoneName>> = {
  delete: 'already-removed',
  spam: 'already-removed',
  'delete-post': 'already-removed',
  'delete-post-text': 'already-removed',
  approve: 'already-approved',
  restore: 'unchanged',
  move: 'unchanged',
  lock: 'unchanged',
  unlock: 'unchanged',
  pin: 'unchanged',
  'pin-post': 'unchanged',
  unpin: 'unchanged',
  retag: 'unchanged',
  'rename-tag': 'unchanged',
  'clear-profile': 'unchanged',
  'clear-own-profile': 'unchanged',
  unban: 'unchanged',
  role: 'unchanged',
};

/** The URL of a page, with the parameters that make it confirm an action. */
export function withDone(path: string, name: DoneName, logged: Partial<Logged> = {}): string {
  const { count, posts, threadComments: along, entryId: entry } = logged;
  const instead = logged.skipped ? 'already-removed' : IF_UNCHANGED[name];
  const [done, skipped] = entry ? [name, logged.skipped] : [instead ?? name];
  return withParameters(path, { done, count, posts, along, skipped, entry });
}
