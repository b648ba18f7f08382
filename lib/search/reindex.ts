// Keeps the search index in step with the site's language and with the release. New texts are indexed by the current
// rules, and a backfill reindexes the older ones, newest first.
import { reader } from '@/db/engine/connection';
import type { Db, IndexRow, SearchEngine, SearchIndex, Tx } from '@/db/engine/engine';
import {
  readIndexing,
  replaceEntries,
  saveIndexState,
  startReindexing,
  textsUpTo,
  type IndexState,
} from '@/db/queries/site/indexing';
import { touchSite } from '@/db/queries/posts/versions';
import { SEARCH_INDEXES } from '@/db/vocabulary';
import { runBackfill, type StoreBatch } from '../core/backfill';
import { entriesOf } from '../text/words/entries';
import { stemmingFor } from '../text/words/stemmers';
import { indexedWordsInTurns } from '../text/words/words';

/** Raise this whenever the same text would be indexed differently, such as after an upgrade of the stemmers. */
export const INDEX_VERSION = 1;

/** Batches are small, so that they keep no other writer waiting. A longer text is a batch of its own. */
const BATCH = { rows: 50, bytes: 25_000 };

interface Progress {
  stemming: string;
  state?: IndexState;
  /** The state is missing, or was recorded for another version or stemming. */
  isOutdated: boolean;
  /** An instance of a later release has taken over. */
  isTakenOver: boolean;
}

async function readProgress(db: Db, index: SearchIndex): Promise<Progress> {
  const { language, states } = await readIndexing(db);
  const [stemming, state] = [stemmingFor(language), states.find(({ subject }) => subject === index)];
  const isTakenOver = state !== undefined && state.version > INDEX_VERSION;
  const isCurrent = state?.version === INDEX_VERSION && state.stemming === stemming;
  return { stemming, state, isTakenOver, isOutdated: !isCurrent && !isTakenOver };
}

/**
 * Returns the stemming to use. If the rules have changed, it first restarts reindexing, so that no entry is missed even
 * when the language is changed and then changed back.
 */
async function adoptRules(tx: Tx, index: SearchIndex): Promise<string> {
  const { stemming, isOutdated } = await readProgress(tx, index);
  if (isOutdated) await startReindexing(tx, index, { version: INDEX_VERSION, stemming });
  return stemming;
}

/** Wraps an engine's index so that it stores each of the `indexedWords` with its forms in the site's language. */
export function withWordForms(search: SearchEngine): SearchEngine {
  return {
    ...search,
    async add(tx, index, rows) {
      if (rows.length > 0) await search.add(tx, index, await entriesOf(rows, await adoptRules(tx, index)));
    },
  };
}

export function reindexStored(signal?: AbortSignal): Promise<void> {
  return runBackfill({ subjects: SEARCH_INDEXES, readProgress, prepareBatch, isThrottled: true }, signal);
}

async function prepareBatch(
  index: SearchIndex,
  { state, isOutdated, isTakenOver }: Progress,
): Promise<StoreBatch | undefined> {
  // Without a state, nothing has ever been indexed.
  if (!state || isTakenOver) return undefined;
  if (isOutdated) return (tx) => adoptRules(tx, index);
  if (state.nextId === 0) return undefined;

  const texts = await textsUpTo(reader(), index, state.nextId, BATCH);
  const rows: IndexRow[] = [];
  for (const { id, html, title } of texts) rows.push({ id, words: await indexedWordsInTurns(html, title) });
  return async (tx) => {
    await replaceEntries(tx, index, texts, rows);
    const nextId = (texts.at(-1)?.id ?? 1) - 1;
    await saveIndexState(tx, { ...state, nextId, hasPlainWords: nextId === 0 ? 0 : state.hasPlainWords });
    // A filtered thread that was cached during reindexing may lack matches.
    if (nextId === 0) await touchSite(tx);
  };
}
