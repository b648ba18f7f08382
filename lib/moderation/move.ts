import { heightOf, lineageOf } from '@/db/queries/comments/ancestry';
import type { CommentRow } from '@/db/queries/comments/comments';
import type { Tx } from '@/db/engine/engine';
import { laterEntries, updateEntry } from '@/db/queries/moderation/log';
import { moveSubtrees, type Move } from '@/db/queries/comments/moves';
import type { PostHead } from '@/db/queries/posts/posts';
import type { CommentPosition } from '@/db/vocabulary';
import { requireModerator, type Actor, type Viewer } from '../access/viewer';
import { basePath, isUnderBase, withoutBase } from '../core/urls/base-path';
import { digitsInLink, paths } from '../core/urls/paths';
import { parseId } from '../core/urls/url';
import { commentToChange } from '../comments/find';
import { inLanguage } from '../core/language/scope';
import { t } from '../core/language/translate';
import { MAX_STORED_DEPTH } from '../core/limits';
import { postToChange } from '../posts/find';
import { addPost, checkedTitle } from '../posts/write';
import { publicUrl } from '../core/config/config';
import { loadSettings } from '../core/settings/settings';
import { refuse, type Result, writeConcurrently } from '../core/use-case';
import { loggedAs, record, UNCHANGED, type Logged } from '../moderation-log/record';

/** `host` is the host through which the moderator reached the site. */
type PastedLink = { link: string; host?: string };

/** Under a comment, at the top level of a post, wherever a pasted link points, or in a new post. */
export type Destination = { parentId: number } | { postId: number } | PastedLink | { newTitle: string };

/** Moves a comment with its replies. Their ids stay the same, so permalinks still work. */
export function moveSubtree(
  actor: Actor,
  id: number,
  destination: Destination,
  reason?: string,
): Promise<Result<Logged>> {
  return writeConcurrently(async (tx) => {
    requireModerator(actor);
    const { comment, post } = await commentToChange(tx, actor, id);
    const from = { postId: post.id, parentId: comment.parentId };
    if ('newTitle' in destination && (await hasOwnPost(tx, comment, post, destination.newTitle))) return UNCHANGED;
    const to = await resolve(tx, actor, destination, post);
    if (to.postId === from.postId && to.parentId === from.parentId) return UNCHANGED;

    const move = { ids: [id], from, to, newPost: 'newTitle' in destination, pinnedAt: comment.pinnedAt };
    const entry = await record(tx, actor, 'move', { postId: to.postId, commentId: id, reason, details: { move } });
    const moved = await relocate(tx, { ids: [id], fromPostId: post.id, to, entryId: entry.id });
    await updateEntry(tx, entry.id, { count: moved });
    return loggedAs({ ...entry, count: moved });
  });
}

/** Whether a move has already given the comment a new post of this title, as when the form is sent twice. */
async function hasOwnPost(tx: Tx, comment: CommentRow, post: PostHead, title: string): Promise<boolean> {
  if (comment.parentId !== null || post.title !== checkedTitle(title)) return false;
  const move = (await laterEntries(tx, 0, { kinds: ['move'], commentIds: [comment.id] })).at(-1)?.details.move;
  return move?.newPost === true && move.to.postId === post.id;
}

/** Moves sibling subtrees, unless that would make a loop or too deep a chain. */
export async function relocate(tx: Tx, move: Move): Promise<number> {
  const { ids, to } = move;
  if (to.parentId !== null) {
    const lineage = await lineageOf(tx, to.parentId);
    const moving = new Set(ids);
    if (lineage.some(({ id }) => moving.has(id))) {
      refuse('conflict', t('A comment cannot be moved under itself or under one of its own replies.'));
    }
    if (lineage.length + (await heightOf(tx, ids)) > MAX_STORED_DEPTH) {
      refuse(
        'invalid',
        t('Replies nest up to {max, plural, one {# level} other {# levels}}, and this move would go deeper.', {
          max: MAX_STORED_DEPTH,
        }),
      );
    }
  }
  return moveSubtrees(tx, move);
}

async function resolve(tx: Tx, actor: Viewer, destination: Destination, origin: PostHead): Promise<CommentPosition> {
  if ('link' in destination) return resolve(tx, actor, parseLink(destination), origin);
  if ('newTitle' in destination) {
    const title = checkedTitle(destination.newTitle);
    // The text is stored for every reader, so it is in the site's language and not the moderator's.
    const body = inLanguage((await loadSettings(tx)).language, () =>
      t('A moderator moved these comments here from [another thread]({url}).', {
        $context: 'Markdown',
        url: withoutBase(paths.post(origin.id)),
      }),
    );
    const status = origin.status === 'draft' ? 'draft' : 'published';
    return { postId: await addPost(tx, { title, body, authorId: actor.id, status }), parentId: null };
  }
  const { post, comment } =
    'parentId' in destination
      ? await commentToChange(tx, actor, destination.parentId)
      : { post: await postToChange(tx, actor, destination.postId), comment: undefined };
  if (post.status !== 'published' && post.id !== origin.id) {
    refuse('invalid', t('Comments cannot be moved into a draft or a held post, which is not public.'));
  }
  return { postId: post.id, parentId: comment?.id ?? null };
}

function parseLink({ link, host }: PastedLink): Destination {
  const own = new URL(publicUrl());
  // Some browsers copy a URL without its scheme.
  const text = link.trim().replace(/^(?!https?:)(?=[^/#.:]+[.:][^/#]*\/|localhost\/)/i, '//');
  const url = URL.canParse(text, own) ? new URL(text, own) : own;
  if (url.host !== own.host && url.host !== host)
    refuse('invalid', t('That link leads to {host}, not to this site.', { host: url.host }), 'link');
  // A link in a stored text has neither the host nor the base path.
  const isBare = /^\/(?!\/)/.test(text);
  const path = isUnderBase(url.pathname) ? url.pathname : isBare ? basePath() + url.pathname : '';
  const idAt = (page: typeof paths.post): number | undefined => {
    const id = parseId(digitsInLink(path, page));
    return id && path.startsWith(page(id)) ? id : undefined;
  };
  const parentId = parseId(path && /^#c(\d+)$/.exec(url.hash)?.[1]) ?? idAt(paths.comment);
  if (parentId) return { parentId };
  const postId = idAt(paths.post);
  if (postId) return { postId };
  const message = t('That is not the link of a comment (…{commentPath}) or of a post (…{postPath}).', {
    commentPath: paths.comment(12),
    postPath: paths.post(3),
  });
  return refuse('invalid', message, 'link');
}
