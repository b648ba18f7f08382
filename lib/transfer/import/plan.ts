// Resolves each comment's parent and post, without writing. It holds only a few integers per comment in memory.
import { lineageOf } from '@/db/queries/comments/ancestry';
import { reader } from '@/db/engine/connection';
import { commentIdsByKey } from '@/db/queries/transfer/imported';
import { count } from '@/lib/core/count';
import { MAX_STORED_DEPTH } from '@/lib/core/limits';
import { refuse } from '@/lib/core/use-case';
import type { Keys } from '../records/keys';
import type { StagedFile } from './read';
import { noComments, type Summary } from '../import-summary';
import { findTableTwins } from './table-twins';
import { quoted } from '../import-warnings';

const LOOKUP = 500;

/** Each array but `order` is indexed by a comment's number in the stage. */
export interface Plan {
  /** The comment's id on the site, or 0 while it has none. */
  siteId: Int32Array;
  /** The parent's number in the stage, its negated id on the site, or 0 at the top level. */
  parent: Int32Array;
  post: Int32Array;
  /** The new comments, parents first. */
  order: Int32Array;
  status: Summary['status'];
  maxDepth: number;
}

export async function planImport(file: StagedFile, keys: Keys): Promise<Plan> {
  const column = (): Int32Array => new Int32Array(file.stage.size + 1);
  const plan = {
    siteId: column(),
    parent: column(),
    post: column(),
    order: column(),
    status: noComments(),
    maxDepth: 0,
  };
  await findExisting(file, keys, plan);
  const byPost = await findParents(file, keys, plan);
  await putParentsFirst(file, plan, byPost);
  return plan;
}

async function findExisting(file: StagedFile, keys: Keys, plan: Plan): Promise<void> {
  const { stage, warnings } = file;
  for (let first = 1; first <= stage.size; first += LOOKUP) {
    const batch = Array.from({ length: Math.min(LOOKUP, stage.size - first + 1) }, (_, index) => {
      const { importKey, postId, id, siteId, status } = stage.comment(first + index);
      return { key: importKey ?? keys.comment(postId, id), siteId, status };
    });
    const batchKeys = batch.map(({ key }) => key);
    const found = await commentIdsByKey(reader(), batchKeys);
    batch.forEach(({ key, siteId = found.get(key), status }, index) => {
      if (siteId) plan.siteId[first + index] = siteId;
      else plan.status[status]++;
    });
  }

  const twins = await findTableTwins(file, plan.siteId);
  for (const [number, siteId] of twins) {
    plan.siteId[number] = siteId;
    plan.status[stage.comment(number).status]--;
  }
  if (twins.size > 0) {
    warnings.add(
      `An earlier import read ${count(twins.size, 'comment')} of this file as rows of a table, and they stay as they are. ` +
        'If their pages, replies or hidden states are wrong, undo that import and import the file again',
    );
  }
}

/** Returns the comments' numbers, post by post. */
async function findParents(
  { stage, warnings, options, format }: StagedFile,
  keys: Keys,
  plan: Plan,
): Promise<Int32Array> {
  const byPost = new Int32Array(stage.size);
  const tally = { all: 0, replies: 0, missing: 0, example: '' };
  for (const [number, post, parent] of stage.links()) {
    byPost[tally.all++] = number;
    plan.post[number] = post;
    plan.parent[number] = parent ?? 0;
    if (parent !== 0) tally.replies++;
    if (parent !== null || plan.siteId[number]) continue;

    const { id, postId, parentId = '' } = stage.comment(number);
    const [earlier] = (await commentIdsByKey(reader(), [keys.comment(postId, parentId)])).values();
    if (earlier) plan.parent[number] = -earlier;
    else {
      const example = `comment ${quoted(id)} answers ${quoted(parentId)}`;
      if (tally.missing++ === 0) tally.example = example;
      warnings.add('A parent is missing from its thread, so the reply is at the top level', example);
    }
  }
  if (tally.missing > Math.max(1, tally.replies / 2) && !options.force) {
    const [cause, advice] =
      format.name === 'table'
        ? ['The parent column looks wrong', 'Name the right columns with --map, or use']
        : ['The file may be only a part', 'Use'];
    refuse(
      'invalid',
      `${cause}: the parent is missing for ${tally.missing.toLocaleString('en')} of ` +
        `${count(tally.replies, 'reply', 'replies')} (${tally.example}). Nothing was imported. ` +
        `${advice} --force to put these replies at the top level.`,
      'force',
    );
  }
  return byPost;
}

async function putParentsFirst(file: StagedFile, plan: Plan, byPost: Int32Array): Promise<void> {
  const VISITING = -1;
  const depth = new Int32Array(plan.parent.length);
  let added = 0;

  for (const start of byPost) {
    const path: number[] = [];
    let step = start;
    while (step > 0 && !((depth[step] ?? 0) > 0)) {
      if (depth[step] === VISITING) {
        cutLoop(file, plan, path.slice(path.indexOf(step)));
        for (const number of path.splice(0)) depth[number] = 0;
        step = start;
      }
      depth[step] = VISITING;
      path.push(step);
      step = plan.parent[step] ?? 0;
    }

    for (const number of path.reverse()) {
      const parent = plan.parent[number] ?? 0;
      const isNew = !plan.siteId[number];
      const parentOnSite = parent < 0 ? -parent : plan.siteId[parent];
      // A moderator may have moved the parent since it was imported.
      const lineage = isNew && parentOnSite ? await lineageOf(reader(), parentOnSite) : undefined;
      const level = (lineage?.length ?? depth[parent] ?? 0) + 1;
      if (isNew && level > MAX_STORED_DEPTH) {
        plan.parent[number] = lineage ? -(lineage.at(1 - MAX_STORED_DEPTH)?.id ?? 0) : (plan.parent[parent] ?? 0);
        const limit = `A chain is deeper than the limit of ${count(MAX_STORED_DEPTH, 'level')}`;
        file.warnings.add(`${limit}, so the rest hangs at that depth`, quoted(file.stage.comment(number).id));
      }
      depth[number] = Math.min(level, MAX_STORED_DEPTH);
      plan.maxDepth = Math.max(plan.maxDepth, Math.min(level, MAX_STORED_DEPTH));
      if (isNew) plan.order[added++] = number;
    }
  }
  plan.order = plan.order.subarray(0, added);
}

function cutLoop({ stage, warnings }: StagedFile, plan: Plan, loop: number[]): void {
  const aged = loop.map((number) => ({ number, time: stage.comment(number).createdAt ?? Number.MAX_SAFE_INTEGER }));
  const { number } = aged.reduce((oldest, next) =>
    (next.time - oldest.time || next.number - oldest.number) < 0 ? next : oldest,
  );
  plan.parent[number] = 0;
  const fault = loop.length === 1 ? 'A comment is its own parent, so it' : 'Replies form a loop, so the oldest';
  if (!plan.siteId[number]) warnings.add(`${fault} is at the top level`, `comment ${quoted(stage.comment(number).id)}`);
}
