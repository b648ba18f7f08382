import { engine } from '@/db/engine/connection';
import type { IndexRow, Tx } from '@/db/engine/engine';
import { eraseComments } from '@/db/queries/moderation/erase';
import { addImageUses } from '@/db/queries/site/images';
import { findPostHead } from '@/db/queries/posts/posts';
import {
  commentIdsByKey,
  insertImported,
  parentsById,
  refillImported,
  type ImportedRow,
} from '@/db/queries/transfer/imported';
import { clearImportKey, undoneKey, withdrawnComments, type Withdrawn } from '@/db/queries/transfer/undo';
import { markRearranged, touchPost } from '@/db/queries/posts/versions';
import type { ImportedComment } from '../records/format';
import { htmlOf } from '@/lib/text/prepare';
import { REMOVED } from '@/lib/moderation-log/record';
import { indexedWords } from '@/lib/text/words/words';
import type { Plan } from './plan';
import { noComments, type Progress, type Summary } from '../import-summary';
import type { Destination, Writing } from './write-posts';
import { BATCH_LENGTH, BATCH_ROWS } from './ledger';

interface Prepared {
  number: number;
  comment: ImportedComment;
  importKey: string;
  html: string;
  words: string;
  post?: Destination;
}

interface PostAndTime {
  postId: number;
  createdAt: number;
}

/** Adds the plan's comments in short transactions, and counts them. The site is consistent after each. */
export async function writeComments(
  { file: { stage }, keys, plan, ledger, settings }: Writing,
  posts: Map<number, Destination>,
  onProgress: (progress: Progress) => void,
): Promise<Summary['status']> {
  const status = noComments();
  const total = plan.order.length;
  const batch: Prepared[] = [];
  let length = 0;

  for (const [index, number] of plan.order.entries()) {
    // Rendering takes longer than storing, so it happens outside the transaction, where it blocks no writer.
    const comment = stage.comment(number);
    const post = posts.get(plan.post[number] ?? 0);
    const html = htmlOf({ ...comment, maths: settings.maths === 'on' }, post?.url);
    const importKey = comment.importKey ?? keys.comment(comment.postId, comment.id);
    batch.push({ number, comment, importKey, html, words: indexedWords(html), post });
    if (batch.length < BATCH_ROWS && (length += html.length) < BATCH_LENGTH && index + 1 < total) continue;

    const added = new Set(await ledger.write('commentIds', (tx) => insertBatch(tx, batch, plan)));
    for (const item of batch) if (added.has(plan.siteId[item.number] ?? 0)) status[item.comment.status]++;
    batch.length = length = 0;
    onProgress({ step: 'writing', done: index + 1, total });
  }
  return status;
}

/** Returns the ids of the newly inserted comments. */
async function insertBatch(tx: Tx, batch: Prepared[], plan: Plan): Promise<number[]> {
  const keys = batch.map(({ importKey }) => importKey);
  // Another process may be importing the same file.
  const taken = await commentIdsByKey(tx, keys);
  for (const { number, importKey } of batch) plan.siteId[number] = taken.get(importKey) ?? 0;
  const fresh = batch.filter(({ importKey }) => !taken.has(importKey));

  const withdrawn = await withdrawnComments(tx, keys);

  const now = Date.now();
  const indexed: IndexRow[] = [];
  for (const [postId, group] of await groupByPost(tx, fresh, plan)) {
    await keepHidden(tx, postId, group);
    const visible = group.filter(({ comment }) => comment.status === 'visible');
    const activeAt = Math.min(now, Math.max(0, ...visible.map(({ createdAt }) => createdAt)));
    const version = await touchPost(tx, postId, { countChange: visible.length, activeAt });

    for (const { number, comment, importKey, html, words, createdAt } of group) {
      const { status, format, body, referents = null } = comment;
      const isRemoved = REMOVED.includes(status);
      const isErased = isRemoved && body === '';
      const parentId = parentIdOf(plan, number) || null;
      const isPinned = comment.isPinned && parentId === null && status === 'visible';
      const id = await store(tx, withdrawn.get(undoneKey(importKey)), {
        ...{ postId, parentId, status, createdAt, version, importKey, format, html, body, referents },
        pinnedAt: isPinned ? now : null,
        authorName: comment.author ?? null,
        editedAt: comment.editedAt ?? null,
        baseScore: comment.score ?? 0,
        arrival: status === 'visible' ? version : null,
        removedAt: isRemoved ? now : null,
        erasedAt: isErased ? now : null,
      });
      plan.siteId[number] = id;
      if (isPinned) await markRearranged(tx, [postId]);
      await addImageUses(tx, { commentId: id, revision: 0 }, referents);
      if (!isErased) indexed.push({ id, words });
    }
  }
  await engine().search.add(tx, 'comments', indexed);
  return fresh.map(({ number }) => plan.siteId[number] ?? 0);
}

/** Hides a comment from a hidden thread individually if it is imported into a public one. */
async function keepHidden(tx: Tx, postId: number, group: Prepared[]): Promise<void> {
  const hiddenByThread = group.filter(({ comment }) => comment.statusInPublicThread);
  if (hiddenByThread.length === 0 || (await findPostHead(tx, postId))?.status !== 'published') return;
  for (const { comment } of hiddenByThread) comment.status = comment.statusInPublicThread ?? comment.status;
}

/** Reuses the row of a comment whose import was undone, if it has not moved, so that its replies stay attached. */
async function store(tx: Tx, withdrawn: Withdrawn | undefined, row: ImportedRow): Promise<number> {
  if (!withdrawn) return insertImported(tx, row);
  const { id, postId, parentId, status } = withdrawn;
  if (postId !== row.postId || parentId !== row.parentId || status !== 'deleted') {
    await clearImportKey(tx, id);
    return insertImported(tx, row);
  }
  await eraseComments(tx, [id]);
  await refillImported(tx, id, row);
  return id;
}

function parentIdOf(plan: Plan, number: number): number {
  const parent = plan.parent[number] ?? 0;
  return parent < 0 ? -parent : (plan.siteId[parent] ?? 0);
}

/** A reply goes to the post that its parent is in now. A comment without a time takes its parent's, or its post's. */
async function groupByPost(tx: Tx, batch: Prepared[], plan: Plan): Promise<Map<number, (Prepared & PostAndTime)[]>> {
  const parentIds = batch.flatMap(({ number }) => parentIdOf(plan, number) || []);
  const parents = await parentsById(tx, parentIds);
  const onSite = new Map(parents.map((parent) => [parent.id, parent]));
  const inBatch = new Map<number | undefined, PostAndTime>();
  const groups = new Map<number, (Prepared & PostAndTime)[]>();
  for (const item of batch) {
    const { number, comment, post } = item;
    const above = inBatch.get(plan.parent[number]) ?? onSite.get(parentIdOf(plan, number));
    const postId = above?.postId ?? post?.id;
    const createdAt = comment.createdAt ?? above?.createdAt ?? post?.createdAt;
    if (postId === undefined || createdAt === undefined) throw new Error('A planned comment has no post');
    inBatch.set(number, { postId, createdAt });
    const group = groups.get(postId) ?? [];
    groups.set(postId, group);
    group.push({ ...item, postId, createdAt });
  }
  return groups;
}
