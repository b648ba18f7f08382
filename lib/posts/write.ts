import type { Tx } from '@/db/engine';
import { findPost, findSamePost, insertPost, updatePost, type NewPost } from '@/db/posts';
import { requireMember, type Actor } from '../accounts/viewer';
import { createOnce, type Idempotency } from '../idempotency';
import { POST_LENGTH, TITLE_LENGTH } from '../limits';
import { renderMarkdown } from '../markdown/render';
import { sanitizeHtml } from '../markdown/sanitize';
import { perMinute, spend } from '../rate-limit';
import { indexedWords } from '../search/words';
import { loadSettings } from '../site/settings';
import { checkedLine, checkedText } from '../text';
import { HOUR } from '../time';
import { refuse, write, type Result } from '../use-case';
import { NO_SUCH_POST, postToChange } from './find';
import { whyNoPosts, whyPostNotEditable } from './permissions';

export interface PostInput {
  title: string;
  body: string;
  isDraft?: boolean;
}

export function checkedTitle(typed: string): string {
  return checkedLine(typed, { field: 'title', label: 'title', longest: TITLE_LENGTH });
}

export function checkedPostBody(typed: string): string {
  return checkedText(typed, { field: 'body', label: 'text', longest: POST_LENGTH, optional: true });
}

function checkedPost(input: PostInput): { title: string; body: string; status: 'draft' | 'published' } {
  return {
    title: checkedTitle(input.title),
    body: checkedPostBody(input.body),
    status: input.isDraft ? 'draft' : 'published',
  };
}

/** Stores a post in Markdown, with no questions asked. */
export function addPost(tx: Tx, post: Omit<NewPost, 'html' | 'createdAt' | 'activeAt'>): Promise<number> {
  const html = renderMarkdown(post.body);
  const now = Date.now();
  return insertPost(tx, { ...post, html, createdAt: now, activeAt: now }, indexedWords(html, post.title));
}

/** Returns the post's id. The same post sent again counts as success. */
export function createPost(actor: Actor, input: PostInput, idempotency?: Idempotency): Promise<Result<number>> {
  return write(async (tx) => {
    requireMember(actor);
    const settings = await loadSettings(tx);
    const barred = whyNoPosts(actor, settings);
    if (barred) refuse('forbidden', barred);
    const post = { ...checkedPost(input), authorId: actor.id };
    const same = idempotency ? undefined : await findSamePost(tx, post, Date.now() - HOUR);
    if (same?.status === post.status) return same.id;
    return createOnce(tx, actor.id, idempotency, async () => {
      await spend(tx, perMinute(actor.id, settings.commentsPerMinute, 'post'));
      return addPost(tx, post);
    });
  });
}

/** `revision` is the one that the form was filled from. */
export function editPost(actor: Actor, id: number, input: PostInput & { revision: number }): Promise<Result> {
  return write(async (tx) => {
    requireMember(actor);
    const forbidden = whyPostNotEditable(actor, await postToChange(tx, actor, id));
    if (forbidden) refuse('forbidden', forbidden);
    const post = (await findPost(tx, id)) ?? refuse('not-found', NO_SUCH_POST);
    const { title, body, status } = checkedPost(input);
    const changesText = title !== post.title || body !== post.body;
    if (!changesText && status === post.status) return;
    if (input.revision !== post.revision) {
      refuse('conflict', 'The post has changed since you began this edit.', 'revision');
    }

    const settings = await loadSettings(tx);
    const publishes = status === 'published' && post.status === 'draft';
    const barred = publishes && whyNoPosts(actor, settings);
    if (barred) refuse('forbidden', barred);
    await spend(tx, perMinute(actor.id, settings.commentsPerMinute * 3, 'edit'));

    const now = Date.now();
    const html = post.format === 'html' ? sanitizeHtml(body, post.url ?? undefined) : renderMarkdown(body);
    // A member's draft is dated from its publication, unless it has been discussed before.
    const isFresh = publishes && post.commentCount === 0 && post.authorId !== null;
    const editedAt = changesText && post.status === 'published' ? now : post.editedAt;
    const dates = isFresh ? { createdAt: now, activeAt: now, editedAt: null } : { editedAt };
    const changes = { title, body, html, status, revision: post.revision + 1, ...dates };
    await updatePost(tx, id, changes, indexedWords(html, title));
  });
}
