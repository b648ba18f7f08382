import { setImmediate as nextTurn } from 'node:timers/promises';

/**
 * Lets waiting requests run between two long statements. One turn may not: a request starts in the event loop's poll
 * phase, and its first immediate runs before the loop polls again.
 */
export async function letOthersRun(): Promise<void> {
  await nextTurn();
  await nextTurn();
}
