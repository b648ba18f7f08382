// Re-renders stored HTML after an upgrade, or after the maths setting has changed.
import { reader } from '@/db/engine/connection';
import type { Db, Tx } from '@/db/engine/engine';
import { yieldToEventLoop } from '@/db/engine/batches';
import { updateMember } from '@/db/queries/accounts/members';
import { hasAnyPost } from '@/db/queries/posts/posts';
import {
  findRerendering,
  namesAfter,
  replaceRendering,
  saveRerendering,
  textsAfter,
  type Rerendering,
  type StoredText,
  type TextTable,
} from '@/db/queries/site/rerendering';
import { RERENDERED, type Rerendered } from '@/db/vocabulary';
import { keysOfName } from '../access/identity';
import { referentsOfStored } from '../text/referents';
import { RENDERER_VERSION } from '../text/markdown/render';
import { prepareFor } from '../text/schedule';
import { withTitleWords } from '../text/words/words';
import { runBackfill, type StoreBatch } from '../core/backfill';
import { write } from '../core/use-case';
import { loadSettings } from '../core/settings/settings';

const BATCH_ROWS: Record<Rerendered, number> = { members: 200, posts: 10, comments: 100, revisions: 100 };
/** A batch ends early once its sources are this long, so that storing it keeps no other writer waiting. */
const BATCH_LENGTH = 100_000;
/** The text worker serves members in turn. This job queues there under an id that no member has. */
const QUEUE_ID = -1;

/** Stores a batch, and resolves to its last row, or to undefined if it is empty. */
type StoreRows = (tx: Tx) => Promise<{ id: number; revision?: number } | undefined>;

/** Re-rendering notifies nobody, and marks nothing as edited. */
export function rerenderStored(signal?: AbortSignal): Promise<void> {
  return runBackfill({ subjects: RERENDERED, readProgress: findRerendering, prepareBatch }, signal);
}

async function currentRenderer(): Promise<Pick<Rerendering, 'version' | 'maths'>> {
  return { version: RENDERER_VERSION, maths: Number((await loadSettings()).maths === 'on') };
}

/** Marks an empty site as up to date, so that its first import is not rendered twice. */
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

async function prepareBatch(subject: Rerendered, stored: Rerendering | undefined): Promise<StoreBatch | undefined> {
  const wanted = await currentRenderer();
  // An instance of a later release has taken over.
  if (stored && stored.version > wanted.version) return undefined;
  const isCurrent = stored?.version === wanted.version && stored.maths === wanted.maths;
  const from = isCurrent ? stored : { subject, ...wanted, lastId: 0, lastRevision: 0 };
  if (from.lastId === null) return undefined;

  const store = subject === 'members' ? updateSkeletons(from.lastId) : await renderTexts(subject, from);
  return async (tx) => {
    const last = await store(tx);
    await saveRerendering(tx, { ...from, lastId: last?.id ?? null, lastRevision: last?.revision ?? 0 });
  };
}

function updateSkeletons(afterId: number): StoreRows {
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

async function renderTexts(subject: TextTable, from: Rerendering): Promise<StoreRows> {
  const changed: [text: StoredText, words: string][] = [];
  let [last, length]: [StoredText | undefined, number] = [undefined, 0];
  for (const text of await textsAfter(reader(), subject, from, BATCH_ROWS[subject])) {
    last = text;
    const { format, body, title = '' } = text;
    if (format !== 'markdown' || body === '') continue;
    const referents = await referentsOfStored(reader(), text);
    const { html, words } = await prepareFor(QUEUE_ID, { format, body, referents, maths: from.maths === 1 });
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
