// Where and when a member's text is prepared, so that a long one keeps nobody else waiting.
import { perProcess } from '../per-process';
import { prepareText, type Prepared, type Source } from './prepare';

/** The worst text of this length takes a few milliseconds. */
const LONGEST_PREPARED_AT_ONCE = 2_000;

interface Scheduling {
  /** The server puts its worker thread here. A command has nobody waiting, and needs none. */
  inWorker?: (source: Source) => Promise<Prepared>;
  /** Each member's last text in the line. */
  turns: Map<number, Promise<unknown>>;
}

export const scheduling = perProcess<Scheduling>('text scheduling', () => ({ turns: new Map() }));

/** Call it outside any transaction. A member has one text with the worker at a time, so members take turns. */
export async function prepareFor(memberId: number, source: Source): Promise<Prepared> {
  const { inWorker, turns } = scheduling;
  if (!inWorker || source.body.length <= LONGEST_PREPARED_AT_ONCE) return prepareText(source);
  const run = (): Promise<Prepared> => inWorker(source);
  const turn = (turns.get(memberId) ?? Promise.resolve()).then(run, run);
  turns.set(memberId, turn);
  try {
    return await turn;
  } finally {
    if (turns.get(memberId) === turn) turns.delete(memberId);
  }
}
