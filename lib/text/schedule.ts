// Sends texts that may be slow to render to a worker thread, so that preparing them does not block other requests.
import { perProcess } from '../core/runtime/per-process';
import { prepareText, type Prepared, type Source } from './prepare';

/** Without highlighting and maths, the worst text of this length takes a few milliseconds. */
const MAX_MAIN_THREAD_LENGTH = 2_000;
const FENCE_WITH_LANGUAGE = /(?:```|~~~)[^\S\n]*[^\s`~]/;

function isQuick({ body, maths }: Source): boolean {
  return body.length <= MAX_MAIN_THREAD_LENGTH && !FENCE_WITH_LANGUAGE.test(body) && !(maths && body.includes('$'));
}

interface Scheduling {
  /** Set by the server. Commands serve no requests, and so need no worker. */
  inWorker?: (source: Source) => Promise<Prepared>;
  /** The last queued text of each member. */
  turns: Map<number, Promise<unknown>>;
}

export const scheduling = perProcess<Scheduling>('text scheduling', () => ({ turns: new Map() }));

/**
 * Call this outside any transaction. Each member has at most one text in the worker's queue, so nobody can monopolise
 * it.
 */
export async function prepareFor(memberId: number, source: Source): Promise<Prepared> {
  const { inWorker, turns } = scheduling;
  if (!inWorker || isQuick(source)) return prepareText(source);
  const run = (): Promise<Prepared> => inWorker(source);
  const turn = (turns.get(memberId) ?? Promise.resolve()).then(run, run);
  turns.set(memberId, turn);
  try {
    return await turn;
  } finally {
    if (turns.get(memberId) === turn) turns.delete(memberId);
  }
}
