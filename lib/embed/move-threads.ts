// When a blog moves, its threads get the new origin or path prefix.
import { articlesAfter } from '@/db/queries/posts/articles';
import { reader, transaction } from '@/db/engine/connection';
import type { Db, Tx } from '@/db/engine/engine';
import { batchesOf, yieldToEventLoop } from '@/db/engine/batches';
import { findPost, postsWithUrlKeys, updatePost } from '@/db/queries/posts/posts';
import { requireAdmin, type Actor } from '../access/viewer';
import { t } from '../core/language/translate';
import { MAX_TITLE_LENGTH } from '../core/limits';
import { shortened } from '../text/html/plain-text';
import { isPathKey, threadKey, titleFromPath } from '../core/urls/url-key';
import { indexedWords } from '../text/words/words';
import { loadSettings } from '../core/settings/settings';
import { oneLine } from '../core/input';
import { attempt, unwrap, type Result } from '../core/use-case';
import { listedUrl } from './page';
import { parsePrefix, relocated, type Prefix } from './relocation';

const BATCH_SIZE = 200;
const MAX_SHOWN = 20;

export function nothingToMove(): string {
  return t(
    'No thread is left to move from there. For a site that may not embed threads, the old place must be a whole URL. For pages that are only paths, it must be a path, such as /.',
  );
}

export interface Move {
  from: string;
  to: string;
  dryRun?: boolean;
}

export interface Moved {
  threadCount: number;
  /** The first few threads, with their old and new URL or path. */
  threads: { id: number; title: string; from: string; to: string }[];
  warnings: string[];
}

type Step = Moved['threads'][number] & { urlKey: string; hasUrl: boolean };

export function moveThreads(actor: Actor, move: Move): Promise<Result<Moved>> {
  return attempt(async () => {
    requireAdmin(actor);
    return unwrap(await relocateThreads(move));
  });
}

/** Moves all the threads in one transaction. It does not check permissions. */
export function relocateThreads(move: Move): Promise<Result<Moved>> {
  return attempt(async () => {
    const [from, to] = [parsePrefix(move.from, 'from'), parsePrefix(move.to, 'to')];
    if (move.dryRun) return report(reader(), await stepsOf(reader(), from, to), to);
    return transaction(async (tx) => {
      const steps = await stepsOf(tx, from, to);
      const moved = await report(tx, steps, to);
      for await (const batch of batchesOf(steps, BATCH_SIZE)) {
        for (const step of batch) await applyStep(tx, step);
      }
      return moved;
    });
  });
}

/** A post that is named after its path gets the new one as its title. */
async function applyStep(tx: Tx, { id, title: before, from, to: url, urlKey, hasUrl }: Step): Promise<void> {
  const named = hasUrl && before === titleFromPath(from) ? await findPost(tx, id) : undefined;
  if (!named) return updatePost(tx, id, hasUrl ? { url, urlKey } : { urlKey });
  const title = shortened(oneLine(titleFromPath(url)), MAX_TITLE_LENGTH - 1);
  await updatePost(tx, id, { url, urlKey, title }, indexedWords(named.html, title));
}

async function stepsOf(db: Db, from: Prefix, to: Prefix): Promise<Step[]> {
  const { embedOrigins } = await loadSettings(db);
  const steps: Step[] = [];
  for (let afterId: number | undefined = 0; afterId !== undefined; await yieldToEventLoop()) {
    const posts = await articlesAfter(db, afterId, BATCH_SIZE);
    for (const { id, title, url, urlKey } of posts) {
      // An erased post has only its key. That must move too, so that its page stays closed.
      const isFoundByPath = isPathKey(urlKey);
      const old = url ?? (isFoundByPath ? urlKey : `https://${urlKey}`);
      const page = relocated({ url: old, isFoundByPath }, from, to, embedOrigins);
      if (!page) continue;
      const key = threadKey(page.url, page.isFoundByPath);
      if (url !== null || key !== urlKey)
        steps.push({ id, title, from: old, to: page.url, urlKey: key, hasUrl: url !== null });
    }
    afterId = posts.at(-1)?.id;
  }
  return steps;
}

async function report(db: Db, steps: Step[], { origin }: Prefix): Promise<Moved> {
  const moving = new Set(steps.map(({ id }) => id));
  const taken: string[] = [];
  for await (const batch of batchesOf(steps, BATCH_SIZE)) {
    for (const { to, urlKey } of batch) {
      if ((await postsWithUrlKeys(db, [urlKey])).some(({ id }) => !moving.has(id))) taken.push(to);
    }
  }
  const warnings: string[] = [];
  if (taken.length > 0) {
    warnings.push(
      t(
        'The new place has a thread already for {pages, plural, one {# page} other {# pages}}, such as {page}. Such a page shows the thread with more comments, and a moderator can move the other’s comments into it.',
        { pages: taken.length, page: taken[0] ?? '' },
      ),
    );
  }
  if (origin && steps.length > 0 && !listedUrl(origin, await loadSettings(db)))
    warnings.push(t('{origin} may not embed threads yet. List it in the settings.', { origin }));
  const threads = steps.slice(0, MAX_SHOWN).map(({ id, title, from, to }) => ({ id, title, from, to }));
  return { threadCount: steps.length, threads, warnings };
}
