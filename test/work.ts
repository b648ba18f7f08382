// Measures work by counting it, so that no test depends on the machine's speed.
import { vi } from 'vitest';

export interface Reads {
  statements: number;
  rows: number;
  /** Characters of text read. */
  characters: number;
  /** The most rows that one statement returned. */
  maxRows: number;
  maxCharacters: number;
}

/** What `work` reads on the event loop's own connection, through plain statements and the query builder alike. */
export async function readsOf(work: () => Promise<unknown>): Promise<Reads> {
  const [{ default: Database }, { default: pg }] = [await import('better-sqlite3'), await import('pg')];
  const sqlite = vi.spyOn(Object.getPrototypeOf(new Database(':memory:').prepare('select 1')), 'all');
  const postgres = vi.spyOn(pg.Pool.prototype, 'query');
  try {
    await work();
    const results: object[][] = [
      ...sqlite.mock.results.map(({ value }) => value),
      ...postgres.mock.settledResults.map(({ value }) => value.rows),
    ];
    const characters = results.map((rows) =>
      sum(rows.flatMap(Object.values).map((value) => (typeof value === 'string' ? value.length : 0))),
    );
    const rows = results.map(({ length }) => length);
    return {
      statements: results.length,
      rows: sum(rows),
      characters: sum(characters),
      maxRows: Math.max(0, ...rows),
      maxCharacters: Math.max(0, ...characters),
    };
  } finally {
    sqlite.mockRestore();
    postgres.mockRestore();
  }
}

/** Counts units of work: in total, and the most between two turns of the event loop. */
export async function tally(work: (add: (amount?: number) => void) => Promise<unknown>) {
  let [total, inThisTurn, maxInOneTurn] = [0, 0, 0];
  let turn = setImmediate(function next() {
    inThisTurn = 0;
    turn = setImmediate(next);
  });
  await work((amount = 1) => {
    total += amount;
    maxInOneTurn = Math.max(maxInOneTurn, (inThisTurn += amount));
  }).finally(() => clearImmediate(turn));
  return { total, maxInOneTurn };
}

/** Calls `onCall` with the receiver of each call of a method while `work` runs. Unlike a spy, it keeps no record. */
export async function watching(
  owner: object,
  method: string,
  onCall: (receiver) => void,
  work: () => Promise<unknown>,
) {
  const original = owner[method];
  owner[method] = function (...args: unknown[]) {
    onCall(this);
    return original.apply(this, args);
  };
  await work().finally(() => (owner[method] = original));
}

/** The characters that `work` splits into words. */
export function charactersSplitBy(work: () => Promise<unknown>) {
  return tally((add) => watching(String.prototype, 'matchAll', ({ length }) => add(length), work));
}

function sum(numbers: number[]) {
  return numbers.reduce((total, number) => total + number, 0);
}
