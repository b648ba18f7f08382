// From chosen nodes to view models. Hidden text stops here.
import type { ThreadComment } from '@/db/thread';
import { isModerator } from '../accounts/viewer';
import { permalink, withQuery } from '../address';
import { canDeleteComment, canJudgeComment, canReadComment, whyNotEditable } from '../comments/permissions';
import { whyClosed } from '../posts/permissions';
import { highlightHtml } from '../search/highlight';
import { parseQuery } from '../search/words';
import { pathTo } from '../tree/nest';
import type { CommentNode } from './arrangement';
import type { OpenThread } from './open';
import { viewParameters } from './options';
import { isPinned } from './order';
import { ANONYMOUS, type CommentPowers, type CommentText, type CommentView, type MoreLink } from './view';

export interface Layout {
  /** The outermost comments, in order. */
  tops: CommentNode[];
  chosen: Set<CommentNode>;
  maxDepth: number;
  /** On a comment's own page: that comment, the ancestors above it, and how many of its replies earlier pages hold. */
  target?: { node: CommentNode; ancestors: Set<CommentNode>; skipped: number };
}

/** What a comment takes over from those above it. */
interface Inherited {
  depth: number;
  rootId: number;
  isLocked: boolean;
}

export async function present(thread: OpenThread, layout: Layout): Promise<CommentView[]> {
  const { actor, whole, shown, options, matches } = thread;
  const { tops, chosen, target } = layout;
  const onPage = new Set(Array.from(chosen, ({ item }) => item.id));
  const inWhole = (node: CommentNode): CommentNode => whole.forest.byId.get(node.item.id) ?? node;
  const parentIds = tops.flatMap((node) => inWhole(node).item.parentId ?? []);
  const texts = new Map((await thread.textsOf([...onPage, ...parentIds])).map((row) => [row.id, row]));
  const readable = (id: number | null): ThreadComment | undefined => {
    const row = id === null ? undefined : texts.get(id);
    return row && canReadComment(actor, row) ? row : undefined;
  };
  const linkTo = (id: number): string => (onPage.has(id) ? `#c${id}` : permalink(id));
  const describe = describer(thread);

  function toView(node: CommentNode, above: Inherited, next: CommentNode | undefined): CommentView {
    const { item, wanted } = inWhole(node);
    const { id, parentId } = item;
    const row = readable(id);
    const parent = readable(parentId);
    const isLocked = above.isLocked || item.lockedAt !== null;
    const siblings = node.children.length > 0 ? shown.below(node, options.sort) : [];
    const inherited = { depth: above.depth + 1, rootId: above.rootId, isLocked };
    const isContext = target?.ancestors.has(node) || (matches && !matches(item));
    return {
      id,
      parentId,
      text: row && describe.text(row, !isContext),
      placeholder: row ? undefined : item.status === 'deleted' ? 'deleted' : 'hidden',
      answers: parent && (parent.author ?? ANONYMOUS),
      emphasis: node === target?.node ? 'target' : isContext ? 'context' : undefined,
      isLocked: item.lockedAt !== null,
      replyCount: wanted - Number(canReadComment(actor, item)),
      can: describe.powers(row, isLocked),
      links: {
        parent: parentId === null ? undefined : linkTo(parentId),
        root: parentId === null ? undefined : linkTo(above.rootId),
        next: next && linkTo(next.item.id),
      },
      replies: siblings.flatMap((reply, index) =>
        chosen.has(reply) ? toView(reply, inherited, siblings[index + 1]) : [],
      ),
      more: target?.ancestors.has(node) ? undefined : moreBelow(node, siblings, above.depth),
    };
  }

  function moreBelow(node: CommentNode, siblings: CommentNode[], depth: number): MoreLink | undefined {
    const skipped = node === target?.node ? target.skipped : 0;
    const firstLeft = siblings.findIndex((reply, index) => index >= skipped && !chosen.has(reply));
    if (firstLeft < 0) return undefined;
    const count = siblings.slice(firstLeft).reduce((sum, reply) => sum + (chosen.has(reply) ? 0 : reply.wanted), 0);
    const after = siblings[firstLeft - 1]?.item.id;
    const href = `${withQuery(`/comments/${node.item.id}`, { ...viewParameters(options), after })}#c${node.item.id}`;
    return { kind: depth >= layout.maxDepth ? 'deeper' : 'replies', count, href };
  }

  const [first] = tops;
  const siblings = first ? shown.below(first.parent, options.sort) : [];
  const start = first ? siblings.indexOf(first) : 0;
  return tops.map((node, index) => {
    const path = pathTo(inWhole(node));
    const isLocked = path.some(({ item }) => item.lockedAt !== null);
    return toView(node, { depth: 1, rootId: path[0]?.item.id ?? node.item.id, isLocked }, siblings[start + index + 1]);
  });
}

interface Describer {
  text: (row: ThreadComment, highlight: boolean) => CommentText;
  powers: (row: ThreadComment | undefined, isLocked: boolean) => CommentPowers;
}

function describer({ actor, post, settings, options, visit }: OpenThread): Describer {
  const phrases = parseQuery(options.filter?.words ?? '');
  const moderate = isModerator(actor);
  const isOpen = !whyClosed(actor, post, settings);
  return {
    text: (row, highlight) => ({
      author: row.author ?? ANONYMOUS,
      authorId: row.authorId,
      byPostAuthor: row.author !== null && row.authorId === post.authorId && row.author === post.author,
      html: highlight && phrases.length > 0 ? highlightHtml(row.html, phrases) : row.html,
      createdAt: row.createdAt,
      isEdited: row.editedAt !== null,
      isPending: row.status === 'pending',
      isPinned: isPinned(row),
      isNew: visit.isNew(row),
      score: row.ups - row.downs,
      vote: row.vote ?? 0,
    }),
    powers(row, isLocked) {
      const writable = row !== undefined && isOpen && (!isLocked || moderate);
      const judge = row !== undefined && canJudgeComment(actor, row);
      return {
        reply: writable && row.status === 'visible',
        edit: writable && !whyNotEditable(actor, row, settings),
        delete: row !== undefined && canDeleteComment(actor, row),
        judge,
        downVote: judge && (settings.downVotes || row.vote === -1),
        moderate,
      };
    },
  };
}
