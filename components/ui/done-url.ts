import type { Logged } from '@/lib/moderation/record';
import type { DoneName } from './done-messages';

/** The URL of a page, with the parameters that make it confirm an action. */
export function withDone(path: string, done: DoneName, logged: Partial<Logged> = {}): string {
  const url = new URL(path, 'http://local.invalid');
  const parameters = {
    done,
    count: logged.count,
    posts: logged.posts,
    along: logged.threadComments,
    entry: logged.entryId,
  };
  for (const [name, value] of Object.entries(parameters)) {
    if (value) url.searchParams.set(name, String(value));
    else url.searchParams.delete(name);
  }
  return url.pathname + url.search + url.hash;
}
