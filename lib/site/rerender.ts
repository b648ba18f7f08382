// Brings stored HTML up to date after an upgrade, or after the maths setting has changed. It works in small batches
// while the site runs, and keeps its position in the database, so it survives a restart and any instance can go on.
import { isDeepStrictEqual } from 'node:util';
import { reader } from '@/db/engine/connection';
import type { Db, Tx } from '@/db/engine/engine';
import { writeBatch, yieldToEventLoop } from '@/db/engine/batches';
import { updateMember } from '@/db/queries/accounts/members';
import { hasAnyPost } from '@/db/queries/posts/posts';
import {
  findRerendering,
  namesAfter,
  replaceRendering,
  saveRerendering,
  textsAfter,
} from '@/db/queries/site/rerendering';
import type { Rerendering, StoredText, TextTable } from '@/db/queries/site/rerendering';
import { RERENDERED, type Rerendered } from '@/db/vocabulary';
import { keysOfName } from '../access/identity';
import { referentsOfStored } from '../text/referents';
import { RENDERER_VERSION } from '../text/markdown/render';
import { prepareFor } from '../text/schedule';
import { withTitleWords } from '../text/words/words';
import { write } from '../core/use-case';
import { loadSettings } from '../core/settings/settings';

const BATCH_ROWS: Record<Rerendered, number> = { members: 200, posts: 10, comments: 100, revisions: 100 };
/** A batch ends early once its sources are this long, so that storing it keeps no other writer waiting. */
const BATCH_LENGTH = 100_000;
/** In the text worker's queue, this work takes its turn like a member. */
const TURN_ID = -1;

/** Stores a batch, and returns its last row. Returns nothing if there was none. */
type Store = (tx: Tx) => Promise<{ id: number; revision?: number } | undefined>;

/** Returns when all is up to date, or when `signal` is aborted. It notifies nobody, and marks nothing as edited. */
export async function rerenderStored(signal?: AbortSignal): Promise<void> {
  for (const subject of RERENDERED) while (!signal?.aborted && (await rerenderBatch(subject)));
}

async function currentRenderer(): Promise<Pick<Rerendering, 'version' | 'maths'>> {
  return { version: RENDERER_VERSION, maths: Number((await loadSettings()).maths === 'on') };
}

/** Whatever a new site stores from now on is up to date, so even a large import is not rendered twice. */
export async function markNewSiteRendered(): Promise<void> {
  const isUsed = async (db: Db): Promise<boolean> =>
    (await findRerendering(db, 'members')) !== undefined ||
    (await hasAnyPost(db)) ||
    (await namesAfter(db, 0, 1)).length > 0;
  if (await isUsed(reader())) return;
  const done = { ...(await currentRenderer()), lastId: null, lastRevision: 0 };
  await write(async (tx) => {
    if (!(await isUsed(tx))) for (const subject of RERENDERED) await saveRerendering(tx, { subject, ...done });
  });
}

/** Returns whether there was anything to do. */
async function rerenderBatch(subject: Rerendered): Promise<boolean> {
  const wanted = await currentRenderer();
  const stored = await findRerendering(reader(), subject);
  // An instance of a later release has taken over.
  if (stored && stored.version > wanted.version) return false;
  const isCurrent = stored?.version === wanted.version && stored.maths === wanted.maths;
  const from = isCurrent ? stored : { subject, ...wanted, lastId: 0, lastRevision: 0 };
  if (from.lastId === null) return false;

  const store = subject === 'members' ? storeSkeletons(from.lastId) : await renderTexts(subject, from);
  await writeBatch(async (tx) => {
    // Another instance may have done this batch meanwhile.
    if (!isDeepStrictEqual(await findRerendering(tx, subject), stored)) return;
    const last = await store(tx);
    await saveRerendering(tx, { ...from, lastId: last?.id ?? null, lastRevision: last?.revision ?? 0 });
  });
  return true;
}

function storeSkeletons(afterId: number): Store {
  return async (tx) => {
    const members = await namesAfter(tx, afterId, BATCH_ROWS.members);
    for (const member of members) {
      const { nameSkeleton } = keysOfName(member.name);
      if (member.nameKey !== null && nameSkeleton !== member.nameSkeleton)
        await updateMember(tx, member.id, { nameSkeleton });
    }
    return members.at(-1);
  };
}

async function renderTexts(subject: TextTable, from: Rerendering): Promise<Store> {
  const changed: [text: StoredText, words: string][] = [];
  let [last, length]: [StoredText | undefined, number] = [undefined, 0];
  for (const text of await textsAfter(reader(), subject, from, BATCH_ROWS[subject])) {
    last = text;
    const { format, body, title = '' } = text;
    if (format !== 'markdown' || body === '') continue;
    const referents = await referentsOfStored(reader(), text);
    const { html, words } = await prepareFor(TURN_ID, { format, body, referents, maths: from.maths === 1 });
    if (html !== text.html || referents !== text.referents) {
      changed.push([{ ...text, html, referents }, withTitleWords(title, words)]);
    }
    if ((length += body.length) >= BATCH_LENGTH) break;
    await yieldToEventLoop();
  }
  return async (tx) => {
    for (const [text, words] of changed) await replaceRendering(tx, subject, text, words);
    return last;
  };
}
