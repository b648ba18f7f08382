import { EventEmitter } from 'node:events';
import type { BackgroundReader, TransactionMode, Db, Engine, Tx } from './engine';

// Next bundles this module several times in one process, and all the copies must share one write queue.
const shared = globalThis as { thicketEngine?: Engine; thicketCommits?: EventEmitter };

/** After each commit in this process, emits the name of each of the transaction's `beforeCommit`. */
export const commits = (shared.thicketCommits ??= new EventEmitter());

export function setEngine(next: Engine | undefined): void {
  shared.thicketEngine = next;
}

export function engine(): Engine {
  if (!shared.thicketEngine) throw new Error('The database is not open. Start the site with "thicket serve".');
  return shared.thicketEngine;
}

export function reader(): Db {
  return engine().reader;
}

/** A larger offset would block the event loop for a noticeable time. */
const MAX_FOREGROUND_OFFSET = 2_500;

/** The connection for reading one page of a list. Pages at a large offset are read in the background. */
export function pageReader({ offset }: { offset: number }): BackgroundReader {
  return offset > MAX_FOREGROUND_OFFSET ? engine().background : reader();
}

/**
 * Runs `work` as one transaction, which a throw rolls back. An engine may run it again after a conflict, and other
 * writers wait for it, so it should do nothing but read and write through `tx`.
 */
export async function transaction<Value>(
  work: (tx: Tx) => Promise<Value>,
  mode: TransactionMode = 'alone',
): Promise<Value> {
  const committed = await engine().transaction(async (tx) => {
    const value = await work(tx);
    const steps = [...tx.beforeCommit].sort(([a], [b]) => (a < b ? -1 : 1));
    for (const [, statement] of steps) await tx.run(statement);
    return { value, steps };
  }, mode);
  for (const [name] of committed.steps) commits.emit(name);
  return committed.value;
}
