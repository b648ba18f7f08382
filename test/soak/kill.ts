import { setTimeout as sleep } from 'node:timers/promises';
import { writeUntilCut, type Acknowledged, type Caller } from '../crowd';
import type { Server } from '../server';

/**
 * Makes each writer reply continuously, and sends SIGKILL `delayMs` after the given number of `answers`. Resolves to
 * the number of writes in flight: those that were sent before the kill and never answered.
 */
export async function killDuringWrites(
  server: Server,
  writers: Caller[],
  postId: number,
  acknowledged: Acknowledged,
  { answers, delayMs }: { answers: number; delayMs: number },
) {
  let [isKilled, inFlight] = [false, 0];
  let onAnswered: () => void;
  const answered = new Promise<void>((resolve) => (onAnswered = resolve));
  const watched =
    (call: Caller): Caller =>
    async (...request) => {
      if (isKilled) throw new Error('The server has been killed');
      inFlight++;
      const answer = await call(...request);
      inFlight--;
      if (--answers === 0) onAnswered();
      return answer;
    };

  const writing = writers.map((call) => writeUntilCut(watched(call), postId, acknowledged));
  const stoppedEarly = Promise.race(writing).then(() => {
    if (!isKilled) throw new Error(`A writer stopped before the kill.\n${server.output.stderr}`);
  });
  await Promise.race([answered.then(() => sleep(delayMs)), stoppedEarly]);
  isKilled = true;
  await Promise.all([server.stop('SIGKILL'), ...writing]);
  return inFlight;
}
