import { engine, reader, transaction } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { deleteSettledPostFlags } from '@/db/queries/moderation/flags';
import { removeImageUses } from '@/db/queries/site/images';
import { findPost, findSamePosts, insertPost, updatePost, type NewPost, type PostRow } from '@/db/queries/posts/posts';
import { resolveAliases, setPostTags, tagsOfPost } from '@/db/queries/posts/tags';
import { isModerator, requireMember, type Actor, type Viewer } from '../access/viewer';
import { prepareContent, type Content, type ContentOptions } from '../text/content';
import { createOnce, type Idempotency } from '../core/idempotency';
import { recordImageUses } from '../images/uses';
import { t } from '../core/language/translate';
import { MAX_POST_LENGTH, MAX_TITLE_LENGTH } from '../core/limits';
import type { Source } from '../text/prepare';
import { renderMarkdown } from '../text/markdown/render';
import { holdReason } from '../spam/hold';
import { holdPost, turnIntoDraft } from './hide-post';
import { consume } from '../core/rate-limits/consume';
import { indexedWords, withTitleWords } from '../text/words/words';
import { loadSettings, type Settings } from '../core/settings/settings';
import { checkedTags } from './tags/names';
import { checkedLine, checkedText } from '../core/input';
import { DAY, HOUR } from '../core/runtime/time';
import { attempt, refuse, type Result } from '../core/use-case';
import { noSuchPost, postToChange } from './find';
import { whyNoPosts, whyPostNotEditable } from '../access/post-permissions';
import { textStatusOf } from '../access/visibility';
import { rateLimits } from '../core/rate-limits/table';
import { raise } from '../notify/events';

export interface PostInput {
  title: string;
  body: string;
  /** Comma-separated. An edit that omits this keeps the post's tags. */
  tags?: string;
  isDraft?: boolean;
  /** A hidden field that only bots fill in. */
  honeypot?: string;
}

type PreparedPost = PostInput & Content & { tagNames?: string[] };

export function checkedTitle(typed: string): string {
  return checkedLine(typed, { field: 'title', label: 'title', maxLength: MAX_TITLE_LENGTH });
}

/** Checks what was typed and renders it, for a post and for its preview alike. */
export async function preparePostBody(author: Viewer, source: Source, options?: ContentOptions): Promise<Content> {
  const body = checkedText(source.body, { field: 'body', label: 'text', maxLength: MAX_POST_LENGTH, optional: true });
  return prepareContent(author, { ...source, body }, options);
}

async function preparePost(author: Viewer, input: PostInput, like?: PostRow): Promise<PreparedPost> {
  const source = { body: input.body, format: like?.format ?? 'markdown', url: like?.url };
  return {
    ...input,
    title: checkedTitle(input.title),
    tagNames:
      input.tags === undefined ? undefined : checkedTags(input.tags, like && (await tagsOfPost(reader(), like.id))),
    ...(await preparePostBody(author, source, { earlier: like?.referents })),
  };
}

/** Stores a short Markdown post, without checking permissions, limits or spam. */
export function addPost(tx: Tx, post: Omit<NewPost, 'html' | 'createdAt' | 'activeAt'>): Promise<number> {
  const html = renderMarkdown(post.body);
  const now = Date.now();
  return insertPost(tx, { ...post, html, createdAt: now, activeAt: now }, indexedWords(html, post.title));
}

/** Returns the reason to hold the post for a moderator, if any. A draft is checked when it is published. */
async function whyHeld(
  tx: Tx,
  author: Viewer,
  settings: Settings,
  post: PreparedPost,
  before?: PostRow,
): Promise<string | undefined> {
  if (post.isDraft) return undefined;
  const sameText = await findSamePosts(tx, { authorId: author.id, body: post.body }, Date.now() - DAY);
  const isRepeated = sameText.some(({ id, status }) => id !== before?.id && status !== 'draft');
  const earlier = before?.status === 'draft' ? undefined : before?.referents;
  const tags = post.tagNames ?? (before ? await tagsOfPost(tx, before.id) : []);
  // Tags are checked like the title.
  const title = [post.title, ...tags].join(' ');
  return holdReason(tx, author, settings, { kind: 'post', ...post, title, isRepeated, earlier });
}

async function hold(tx: Tx, author: Viewer, id: number, reason: string): Promise<void> {
  await holdPost(tx, await postToChange(tx, author, id), reason);
  await raise(tx, { type: 'post.held', postId: id });
}

function requireRightToPost(actor: Viewer, settings: Settings): void {
  const barred = whyNoPosts(actor, settings);
  if (barred) refuse('forbidden', barred);
}

/** Returns the post's id. The same post sent again counts as success. */
export function createPost(actor: Actor, input: PostInput, idempotency?: Idempotency): Promise<Result<number>> {
  return attempt(async () => {
    requireMember(actor);
    const settings = await loadSettings();
    requireRightToPost(actor, settings);
    const post = await preparePost(actor, input);
    const { title, body, html, referents, isDraft = false } = post;

    return transaction(async (tx) => {
      await engine().lock(tx, `posts by ${actor.id}`);
      const now = Date.now();
      const sent = idempotency ? [] : await findSamePosts(tx, { authorId: actor.id, title, body }, now - HOUR);
      const resent = sent.find(({ status }) => (status === 'draft') === isDraft);
      if (resent) return resent.id;
      return createOnce(tx, actor.id, idempotency, async () => {
        await consume(tx, rateLimits.post(actor.id));
        const held = await whyHeld(tx, actor, settings, post);
        const row = { title, body, html, referents, authorId: actor.id, createdAt: now, activeAt: now };
        const id = await insertPost(
          tx,
          { ...row, status: isDraft ? 'draft' : 'published' },
          withTitleWords(title, post.words),
        );
        await recordImageUses(tx, { postId: id }, referents);
        if (post.tagNames?.length) await setPostTags(tx, id, await resolveAliases(tx, post.tagNames));
        if (held) await hold(tx, actor, id, held);
        if (!isDraft) await raise(tx, { type: 'post.written', post: await postToChange(tx, actor, id) });
        return id;
      });
    }, 'concurrent');
  });
}

/** `revision` is the one that the form was filled from. */
export function editPost(actor: Actor, id: number, input: PostInput & { revision: number }): Promise<Result> {
  return attempt(async () => {
    requireMember(actor);
    const edit = await preparePost(actor, input, await findPost(reader(), id));
    await transaction((tx) => applyEdit(tx, actor, id, edit, input.revision), 'concurrent');
  });
}

async function applyEdit(tx: Tx, actor: Viewer, id: number, edit: PreparedPost, revision: number): Promise<void> {
  const forbidden = whyPostNotEditable(actor, await postToChange(tx, actor, id));
  if (forbidden) refuse('forbidden', forbidden);
  const post = (await findPost(tx, id)) ?? refuse('not-found', noSuchPost());
  const { title, body, html, referents, isDraft = false } = edit;
  const [wasDraft, wasDeleted] = [post.status === 'draft', textStatusOf(post) === 'deleted'];
  const changesText = title !== post.title || body !== post.body || wasDeleted;
  const tags = edit.tagNames && (await resolveAliases(tx, edit.tagNames));
  const changesTags = tags && tags.join() !== (await tagsOfPost(tx, id)).join();
  if (!changesText && !changesTags && isDraft === wasDraft) return;
  if (revision !== post.revision) refuse('conflict', t('The post has changed since you began this edit.'), 'revision');

  const settings = await loadSettings(tx);
  const publishes = wasDraft && !isDraft;
  if (publishes) requireRightToPost(actor, settings);
  await consume(tx, rateLimits.edit(actor.id));
  const held = await whyHeld(tx, actor, settings, edit, post);

  const now = Date.now();
  const changes: Partial<NewPost> = { title, body, html, referents, revision: revision + 1 };
  if (changesText && post.status === 'published') changes.editedAt = now;
  // A moderator's edit releases a hold. A member's post stays held, however it is edited.
  if (publishes || (!wasDraft && isModerator(actor))) Object.assign(changes, { status: 'published', heldAt: null });
  // Publishing a member's draft resets its date, unless it already has visible comments.
  if (publishes && post.commentCount === 0 && post.authorId !== null) {
    Object.assign(changes, { createdAt: now, activeAt: now, editedAt: null });
  }
  if (wasDeleted) Object.assign(changes, { textRemovedAt: null, erasedAt: null, authorName: null });
  await updatePost(tx, id, changes, withTitleWords(title, edit.words));
  if (changesTags) await setPostTags(tx, id, tags);
  if (!changes.editedAt) await deleteSettledPostFlags(tx, id);
  await removeImageUses(tx, { postId: id });
  await recordImageUses(tx, { postId: id }, referents);
  if (isDraft && !wasDraft) await turnIntoDraft(tx, post);
  if (held) await hold(tx, actor, id, held);
  if (publishes) await raise(tx, { type: 'post.written', post: await postToChange(tx, actor, id) });
  else await raise(tx, { type: 'post.edited', postId: id });
}
