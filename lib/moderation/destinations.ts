// The list from which a moderator picks a subtree's new parent.
import { requireModerator, type Actor } from '../access/viewer';
import { findListed, toCard, type CommentCard } from '../comments/details';
import { noSuchComment } from '../comments/find';
import { canReadComment } from '../access/visibility';
import { t } from '../core/language/translate';
import { excerpt } from '../text/html/plain-text';
import type { SortedTree, ThreadNode } from '../thread/tree/sorted-tree';
import { openThread } from '../thread/open';
import { parseThreadOptions } from '../thread/options';
import { walk } from '../thread/tree/nest';
import { attempt, refuse, type Result } from '../core/use-case';
import { anonymous } from '../access/identity';

const OPTIONS_PER_PAGE = 300;

interface DestinationGroup {
  /** The top-level comment. */
  id: number;
  label: string;
  options: { id: number; depth: number; label: string; isParent: boolean }[];
}

export interface Destinations {
  card: CommentCard;
  replies: number;
  groups: DestinationGroup[];
  total: number;
  hasMore: boolean;
}

/**
 * The thread in reading order, oldest first, without the subtree that is being moved. `words` narrows it to matches and
 * their ancestors.
 */
export function loadDestinations(actor: Actor, id: number, words: string, page: number): Promise<Result<Destinations>> {
  return attempt(async () => {
    requireModerator(actor);
    const listed = await findListed(actor, id);
    const thread = listed && (await openThread(actor, listed.postId, parseThreadOptions({ q: words })));
    if (!listed || !thread) refuse('not-found', noSuchComment());

    const all = outline(thread.shown, id);
    const rows = all.slice((page - 1) * OPTIONS_PER_PAGE, page * OPTIONS_PER_PAGE);
    const texts = await thread.textsOf(rows.flatMap((row) => [row.id, row.rootId]));
    const byId = new Map(texts.map((text) => [text.id, text]));
    const labelOf = (commentId: number): string => {
      const text = byId.get(commentId);
      return text && canReadComment(actor, text)
        ? `${text.author ?? anonymous()}: ${excerpt(text.html, 70)}`
        : t('[deleted]');
    };

    const groups: DestinationGroup[] = [];
    for (const row of rows) {
      if (groups.at(-1)?.id !== row.rootId) groups.push({ id: row.rootId, label: labelOf(row.rootId), options: [] });
      const option = { id: row.id, depth: row.depth, label: labelOf(row.id), isParent: row.id === listed.parentId };
      groups.at(-1)?.options.push(option);
    }
    const replies = (thread.whole.forest.byId.get(id)?.wanted ?? 0) - Number(canReadComment(actor, listed));
    return { card: toCard(listed), replies, groups, total: all.length, hasMore: all.length > page * OPTIONS_PER_PAGE };
  });
}

function outline(tree: SortedTree, skippedId: number): { id: number; rootId: number; depth: number }[] {
  const below = (node?: ThreadNode): ThreadNode[] =>
    tree.below(node, 'oldest').filter(({ item }) => item.id !== skippedId);
  return below().flatMap((root) =>
    Array.from(walk([root], below), ([{ item }, depth]) => ({ id: item.id, rootId: root.item.id, depth })),
  );
}
