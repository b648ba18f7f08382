import { heightOf, lineageOf } from '@/db/ancestry';
import type { Tx } from '@/db/engine';
import { updateEntry } from '@/db/log';
import { moveSubtrees, type Move } from '@/db/moves';
import type { PostHead } from '@/db/posts';
import type { CommentPosition } from '@/db/vocabulary';
import { requireModerator, type Actor, type Viewer } from '../accounts/viewer';
import { withoutBase } from '../base-path';
import { digitsInLink, paths } from '../paths';
import { parseId } from '../url';
import { commentToChange } from '../comments/find';
import { inLanguage } from '../language/scope';
import { t } from '../language/translate';
import { STORED_DEPTH } from '../limits';
import { postToChange } from '../posts/find';
import { addPost, checkedTitle } from '../posts/write';
import { config } from '../site/config';
import { loadSettings } from '../site/settings';
import { refuse, type Result, writeConcurrently } from '../use-case';
import { loggedAs, record, UNCHANGED, type Logged } from './record';

/** Under a comment, at the top level of a post, wherever a pasted link points, or in a new post. */
export type Destination = { parentId: number } | { postId: number } | { link: string } | { newTitle: string };

/** Ids stay the same, so permalinks survive. */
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
    const to = await resolve(tx, actor, destination, post);
    if (to.postId === from.postId && to.parentId === from.parentId) return UNCHANGED;

    const move = { ids: [id], from, to, newPost: 'newTitle' in destination, pinnedAt: comment.pinnedAt };
    const entry = await record(tx, actor, 'move', { postId: to.postId, commentId: id, reason, details: { move } });
    const moved = await relocate(tx, { ids: [id], fromPostId: post.id, to, entryId: entry.id });
    await updateEntry(tx, entry.id, { count: moved });
    return loggedAs({ ...entry, count: moved });
  });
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
    if (lineage.length + (await heightOf(tx, ids)) > STORED_DEPTH) {
      refuse(
        'invalid',
        t('Replies nest up to {most, plural, one {# level} other {# levels}}, and this move would go deeper.', {
          most: STORED_DEPTH,
        }),
      );
    }
  }
  return moveSubtrees(tx, move);
}

async function resolve(tx: Tx, actor: Viewer, destination: Destination, origin: PostHead): Promise<CommentPosition> {
  if ('link' in destination) return resolve(tx, actor, parseLink(destination.link), origin);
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

function parseLink(link: string): Destination {
  const [own, host] = [config().THICKET_URL, URL.canParse(link.trim()) && new URL(link.trim()).host];
  if (own && host && host !== new URL(own).host)
    refuse('invalid', t('That link leads to {host}, not to this site.', { host }), 'link');
  const parentId = parseId(/#c(\d+)\s*$/.exec(link)?.[1] ?? digitsInLink(link, paths.comment));
  if (parentId) return { parentId };
  const postId = parseId(digitsInLink(link, paths.post));
  if (postId) return { postId };
  const message = t('That is not the link of a comment (…{commentPath}) or of a post (…{postPath}).', {
    commentPath: paths.comment(12),
    postPath: paths.post(3),
  });
  return refuse('invalid', message, 'link');
}
