import type { z } from 'zod';
import { findSources, postIdOfComment } from '@/db/queries/comments/comments';
import { reader } from '@/db/engine/connection';
import { personOf } from '../access/person';
import type { Actor } from '../access/viewer';
import { noSuchComment } from '../comments/find';
import { canReadComment } from '../access/visibility';
import { MAX_PAGE_TEXT_BYTES } from '../core/limits';
import { paths } from '../core/urls/paths';
import { noSuchPost } from '../posts/find';
import { publicUrl } from '../core/config/config';
import { shownHtml } from '../core/urls/stored-links';
import type { ThreadNode } from '../thread/tree/sorted-tree';
import { openThread, type OpenThread } from '../thread/open';
import { isPinned, type Sort } from '../thread/tree/order';
import { withinBytes } from '../thread/tree/choose';
import { pathTo, walk } from '../thread/tree/nest';
import { refuse } from '../core/use-case';
import { toAuthor } from './author';
import { cursorAfter, positionOf } from './cursor';
import { iso, isoOrNull, type Comment } from './schemas';

type ApiComment = z.infer<typeof Comment>;
type NodeAtDepth = [node: ThreadNode, depth: number];

async function describe({ actor, post, textsOf }: OpenThread, nodes: NodeAtDepth[]): Promise<ApiComment[]> {
  const ids = nodes.map(([{ item }]) => item.id);
  const texts = new Map((await textsOf(ids)).filter((row) => canReadComment(actor, row)).map((row) => [row.id, row]));
  const readableIds = ids.filter((id) => texts.has(id));
  const sources = new Map((await findSources(reader(), readableIds)).map((row) => [row.id, row]));
  return nodes.map(([{ item, wanted }, depth]) => {
    const { id, parentId } = item;
    const text = texts.get(id);
    const source = text && sources.get(id);
    return {
      ...{ id, url: publicUrl(paths.comment(id)), postId: post.id, parentId, depth },
      status: !text ? 'removed' : text.status === 'pending' ? 'pending' : 'visible',
      author: text ? toAuthor(personOf(text)) : null,
      body: (source?.format === 'html' ? text?.html : source?.body) ?? null,
      format: source?.format ?? 'markdown',
      html: text ? shownHtml(text.html) : null,
      createdAt: iso(item.createdAt),
      editedAt: isoOrNull(text?.editedAt),
      revision: source?.revision ?? 0,
      score: text ? text.ups - text.downs : 0,
      vote: text?.vote ?? 0,
      saved: Boolean(text?.savedAt),
      muted: Boolean(text?.mutedId),
      replyCount: wanted - Number(canReadComment(actor, item)),
      pinned: isPinned(item),
      locked: item.lockedAt !== null,
    };
  });
}

/**
 * Reads a comment and up to `ancestors` of its nearest ancestors, outermost first. Fewer are returned if their texts
 * exceed a page's size limit.
 */
export async function readComment(
  actor: Actor,
  id: number,
  ancestors = 0,
): Promise<{ comment: ApiComment; ancestors: ApiComment[] }> {
  const thread = await openThread(actor, (await postIdOfComment(reader(), id)) ?? 0, { sort: 'best', showAll: false });
  const node = thread?.whole.forest.byId.get(id);
  const path = node ? pathTo(node) : [];
  const nearest = withinBytes(path.slice(-1 - ancestors).reverse(), MAX_PAGE_TEXT_BYTES);
  const nodes = nearest.map((step, distance): NodeAtDepth => [step, path.length - distance]).reverse();
  const described = thread ? await describe(thread, nodes) : [];
  return { comment: described.pop() ?? refuse('not-found', noSuchComment()), ancestors: described };
}

interface ThreadQuery {
  sort: Sort;
  shape: 'nested' | 'flat';
  parent?: number;
  depth: number;
  limit: number;
  cursor?: string;
}

/** One page of the thread in reading order, so that a parent never comes on a later page than its reply. */
export async function readThreadPage(
  actor: Actor,
  postId: number,
  query: ThreadQuery,
): Promise<{ comments: ApiComment[]; nextCursor: string | null }> {
  const thread =
    (await openThread(actor, postId, { sort: query.sort, showAll: false })) ?? refuse('not-found', noSuchPost());
  const { whole } = thread;
  const top = query.parent
    ? (whole.forest.byId.get(query.parent) ?? refuse('not-found', noSuchComment(), 'parent'))
    : undefined;
  const start = query.cursor ? await positionOf(thread, top, query.cursor) : undefined;
  const below = (node: ThreadNode, depth: number): ThreadNode[] =>
    depth < query.depth ? whole.below(node, query.sort) : [];
  const above = top ? pathTo(top).length : 0;
  const page: NodeAtDepth[] = [];
  let room = MAX_PAGE_TEXT_BYTES;
  let nextCursor: string | null = null;
  for (const [node, depth] of walk(whole.below(top, query.sort), below, start)) {
    room -= node.item.bytes;
    const [last] = page.at(-1) ?? [];
    if (last && (page.length === query.limit || room < 0)) {
      nextCursor = cursorAfter(thread, last);
      break;
    }
    page.push([node, above + depth]);
  }
  const comments = await describe(thread, page);
  return { comments: query.shape === 'flat' ? comments : nested(comments), nextCursor };
}

/** A comment whose parent was on an earlier page is put at the top level. */
function nested(flat: ApiComment[]): ApiComment[] {
  const tops: ApiComment[] = [];
  const repliesTo = new Map<number | null, ApiComment[]>();
  for (const comment of flat) {
    const replies: ApiComment[] = [];
    repliesTo.set(comment.id, replies);
    (repliesTo.get(comment.parentId) ?? tops).push({ ...comment, replies });
  }
  return tops;
}
