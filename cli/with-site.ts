import { closeSite, openSite } from '@/lib/site/open';
import type { Result } from '@/lib/use-case';

/** Opens the database for the length of a command. */
export async function withSite(work: () => Promise<void>): Promise<void> {
  await openSite();
  try {
    await work();
  } finally {
    await closeSite();
  }
}

/** A refusal ends the command with its message. */
export function valueOf<Value>(result: Result<Value>): Value {
  if (!result.ok) throw new Error(result.message);
  return result.value;
}
