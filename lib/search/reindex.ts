// Keeps the search index in step with the site's language, and with the release. Whatever is written is indexed by the
// current rules. Older entries are replaced in small batches while the site runs, from the newest down. The position is
// in the database, so it survives a restart and any instance can go on.
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { reader, transaction } from '@/db/engine/connection';
import type { Db, IndexRow, SearchEngine, SearchIndex, Tx } from '@/db/engine/engine';
import { readIndexing, replaceEntries, saveIndexState, startReindexing, textsUpTo } from '@/db/queries/site/indexing';
import type { IndexState } from '@/db/queries/site/indexing';
import { touchSite } from '@/db/queries/posts/versions';
import { SEARCH_INDEXES } from '@/db/vocabulary';
import { entriesOf } from '../text/words/entries';
import { stemmingFor } from '../text/words/stemmers';
import { indexedWordsInTurns } from '../text/words/words';

/** Raise it when a text would get another entry, as it may after an upgrade of the stemmers. */
export const INDEX_VERSION = 1;

/** Small enough to keep no other writer waiting. A longer text is a batch of its own. */
const BATCH = { rows: 50, bytes: 25_000 };

interface Progress {
  stemming: string;
  state?: IndexState;
  /** Whether the state was recorded under other rules than today's, or not at all. */
  isOutdated: boolean;
  /** An instance of a later release has taken over. */
  isTakenOver: boolean;
}

async function progressOf(db: Db, index: SearchIndex): Promise<Progress> {
  const { language, states } = await readIndexing(db);
  const [stemming, state] = [stemmingFor(language), states.find(({ subject }) => subject === index)];
  const isTakenOver = state !== undefined && state.version > INDEX_VERSION;
  const isCurrent = state?.version === INDEX_VERSION && state.stemming === stemming;
  return { stemming, state, isTakenOver, isOutdated: !isCurrent && !isTakenOver };
}

/**
 * Records a change of the rules before anything is indexed by them, so that even a language that is changed and
 * changed back leaves no entry behind. Returns the stemming to use.
 */
async function adoptRules(tx: Tx, index: SearchIndex): Promise<string> {
  const { stemming, isOutdated } = await progressOf(tx, index);
  if (isOutdated) await startReindexing(tx, index, { version: INDEX_VERSION, stemming });
  return stemming;
}

/** Makes an engine's index take `indexedWords`, and store them with their forms in the site's language. */
export function withWordForms(search: SearchEngine): SearchEngine {
  return {
    ...search,
    async add(tx, index, rows) {
      if (rows.length > 0) await search.add(tx, index, await entriesOf(rows, await adoptRules(tx, index)));
    },
  };
}

/** Returns when all is up to date, or when `signal` is aborted. */
export async function reindexStored(signal?: AbortSignal): Promise<void> {
  for (const index of SEARCH_INDEXES) {
    while (!signal?.aborted) {
      const start = performance.now();
      if (!(await reindexBatch(index))) break;
      // Requests and other writers get at least half of the time.
      await sleep(performance.now() - start);
    }
  }
}

/** Returns whether there was anything to do. */
async function reindexBatch(index: SearchIndex): Promise<boolean> {
  const progress = await progressOf(reader(), index);
  const { state, isOutdated, isTakenOver } = progress;
  // Without a state, nothing has ever been indexed.
  if (!state || isTakenOver) return false;
  if (isOutdated) return transaction((tx) => adoptRules(tx, index).then(() => true));
  if (state.nextId === 0) return false;

  const texts = await textsUpTo(reader(), index, state.nextId, BATCH);
  const rows: IndexRow[] = [];
  for (const { id, html, title } of texts) rows.push({ id, words: await indexedWordsInTurns(html, title) });
  await transaction(async (tx) => {
    // Another instance may have done this batch meanwhile, or the language may have changed again.
    if (!isDeepStrictEqual(await progressOf(tx, index), progress)) return;
    await replaceEntries(tx, index, texts, rows);
    const nextId = (texts.at(-1)?.id ?? 1) - 1;
    await saveIndexState(tx, { ...state, nextId, hasPlainWords: nextId === 0 ? 0 : state.hasPlainWords });
    // Cached pages of a thread's filter may lack matches.
    if (nextId === 0) await touchSite(tx);
  });
  return true;
}
