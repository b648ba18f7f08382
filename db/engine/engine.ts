import type { SQL } from 'drizzle-orm';
import type { BetterSQLite3Database } from 'drizzle-orm/better-sqlite3';
import type { Outage } from './outage';
import type { SEARCH_INDEXES } from '../vocabulary';

/** Drizzle's query builders, which must always be awaited, and raw SQL for what they cannot express. */
export interface Db extends Pick<BetterSQLite3Database, 'select' | 'insert' | 'update' | 'delete'> {
  rows<Row>(query: SQL): Promise<Row[]>;
  /** Rows as arrays, which is faster for many rows. */
  values<Row extends unknown[]>(query: SQL): Promise<Row[]>;
  /** Resolves to the number of rows changed. */
  run(query: SQL): Promise<number>;
}

/** A connection inside `transaction()`. Functions that write require this type. */
export interface Tx extends Db {
  /** Statements to run just before the commit, in the order of their names. */
  readonly beforeCommit: Map<string, SQL>;
}

/** For statements that can take long, such as searches. The process answers other requests while one runs. */
export type BackgroundReader = Pick<Db, 'rows'>;

export type SearchIndex = (typeof SEARCH_INDEXES)[number];

export interface IndexRow {
  id: number;
  words: string;
}

/** In characters. A shorter prefix would match too much of the index. */
export const MIN_PREFIX_LENGTH = 3;

/** A run of consecutive words, as the index holds them. */
export interface Pattern {
  words: string[];
  /** The last word is matched as a prefix. */
  isPrefix?: boolean;
}

/** A text matches if it has the exact words in a row, or any of the other patterns. */
export interface Term {
  exact: string[];
  others: Pattern[];
}

export function patternsOf({ exact, others }: Term): Pattern[] {
  return [{ words: exact }, ...others];
}

export interface SearchEngine {
  /** Adds rows that the index does not hold yet. */
  add(tx: Tx, index: SearchIndex, rows: IndexRow[]): Promise<void>;
  /** `ids` is a list or a query, without parentheses. */
  remove(tx: Tx, index: SearchIndex, ids: SQL): Promise<void>;
  /**
   * A query for `id` and `rank` (lower is better), to use as a subquery. A row must match every one of `terms`, and
   * not every one of `except`.
   */
  matches(index: SearchIndex, terms: Term[], except?: Term[]): SQL;
}

/**
 * `alone` is the default: the transaction runs exclusively, and needs no locks. `concurrent` transactions may overlap,
 * so each must lock what it reads before it writes.
 */
export type TransactionMode = 'alone' | 'concurrent';

/** The interface that each database engine implements. */
export interface Engine {
  readonly reader: Db;
  readonly background: BackgroundReader;
  readonly search: SearchEngine;
  transaction<Value>(work: (tx: Tx) => Promise<Value>, mode: TransactionMode): Promise<Value>;
  /** Takes a named lock, which other concurrent transactions wait for until this one ends. */
  lock(tx: Tx, name: string): Promise<void>;
  /** Runs `work` on a consistent snapshot, without blocking writers. */
  snapshot<Value>(work: (db: Db) => Promise<Value>): Promise<Value>;
  /** Calls `onChange` whenever any process may have changed a post or a comment. Returns a function that stops it. */
  watch(onChange: () => void): () => void;
  /** Call it after inserting rows with explicit ids, so that generated ids continue after them. */
  resumeIds(tx: Tx): Promise<void>;
  /** Returns the cause if the error is a storage outage rather than a bug. */
  outageOf(error: unknown): Outage | undefined;
  /** An outage that reads have just met, although most queries still work. */
  recentOutage?(): Outage | undefined;
  /** Runs the engine's own integrity check. */
  integrityFaults(): Promise<string[]>;
  /** Removes copies of overwritten data from the engine's logs. */
  scrub(): Promise<void>;
  close(): Promise<void>;
}
