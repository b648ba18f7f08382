import * as z from 'zod';
import { NO_BYLINE } from '@/db/queries/byline';
import { reader } from '@/db/engine/connection';
import { findMember } from '@/db/queries/accounts/members';
import { isPostPinned } from '@/db/queries/posts/post-pins';
import { findPost, type PostRow } from '@/db/queries/posts/posts';
import { tagsOfPost } from '@/db/queries/posts/tags';
import { memberAsPerson, personOf, type Person } from '../access/person';
import { requireModerator, type Actor } from '../access/viewer';
import { MAX_POST_LENGTH, MAX_TAGS_PER_POST, MAX_TITLE_LENGTH } from '../core/limits';
import { restorePost } from '../moderation/deleted-post';
import { flagPost } from '../moderation/flag';
import { judge } from '../moderation/judge';
import { setLocked, setPostPinned } from '../moderation/lock-and-pin';
import { POST_SCOPES } from '../posts/hide-post';
import { retagPost } from '../moderation/tags';
import { paths } from '../core/urls/paths';
import { deletePost } from '../posts/delete';
import { noSuchPost } from '../posts/find';
import { loadPosts, POST_ORDERS, type PostSummary as Listed } from '../posts/list';
import { canReadPost, canReadText, shownTo, textStatusOf } from '../access/visibility';
import { webUrl } from '../core/urls/url-key';
import { createPost, editPost } from '../posts/write';
import { publicUrl } from '../core/config/config';
import { shownHtml } from '../core/urls/stored-links';
import { findTag } from '../posts/tags/list';
import { refuse, unwrap } from '../core/use-case';
import { toAuthor } from './author';
import { emptyResponse, endpoint, type Endpoint } from './endpoint';
import { iso, NextPage, PageQuery, Post, PostSummary, Reason, RevisionRead, text } from './schemas';

function summarise(
  { id, title, createdAt, commentCount, tags }: Pick<Listed, 'id' | 'title' | 'createdAt' | 'commentCount' | 'tags'>,
  author: Person | undefined,
  pinned: boolean,
): z.infer<typeof PostSummary> {
  const url = publicUrl(paths.post(id));
  return {
    id,
    url,
    title,
    author: author ? toAuthor(author) : null,
    createdAt: iso(createdAt),
    commentCount,
    tags,
    pinned,
  };
}

async function authorOf({ authorId, authorName }: PostRow): Promise<Person | undefined> {
  const member = await findMember(reader(), authorId ?? 0);
  if (member) return memberAsPerson(member);
  return authorName === null ? undefined : personOf({ ...NO_BYLINE, author: authorName });
}

/** The use cases take these as one comma-separated string. */
const Tags = z.array(z.string()).describe(`At most ${MAX_TAGS_PER_POST}.`);

async function describe(actor: Actor, stored: PostRow): Promise<z.infer<typeof Post>> {
  const post = shownTo(actor, stored);
  const { format, html, revision } = post;
  const tags = canReadText(actor, stored) ? await tagsOfPost(reader(), post.id) : [];
  const status = textStatusOf(post);
  return {
    ...summarise({ ...post, tags }, await authorOf(post), await isPostPinned(reader(), post.id)),
    ...{ body: format === 'html' ? html : post.body, format, html: shownHtml(html), revision },
    status: status === 'deleted' ? 'removed' : status,
    draft: post.status === 'draft',
    locked: post.lockedAt !== null,
    originalUrl: webUrl(post.url) ?? null,
    editedAt: post.editedAt === null ? null : iso(post.editedAt),
  };
}

async function readablePost(actor: Actor, id: number): Promise<PostRow> {
  const post = await findPost(reader(), id);
  return post && canReadPost(actor, post) ? post : refuse('not-found', noSuchPost());
}

export async function postFor(actor: Actor, id: number): Promise<z.infer<typeof Post>> {
  return describe(actor, await readablePost(actor, id));
}

/** Returns a deleted post with its text. The caller must check that the actor may read it. */
export async function deletedPostFor(actor: Actor, id: number): Promise<z.infer<typeof Post>> {
  const post = (await findPost(reader(), id)) ?? refuse('not-found', noSuchPost());
  return { ...(await describe(actor, { ...post, textRemovedAt: null })), status: 'removed' };
}

export const POST_ENDPOINTS: Endpoint[] = [
  endpoint({
    name: 'listPosts',
    method: 'GET',
    path: '/posts',
    summary: 'List published posts',
    isPublic: true,
    query: PageQuery.extend({
      sort: z.enum(POST_ORDERS).default('new'),
      tag: z.string().optional(),
      pinned: z.enum(['true', 'false']).optional().describe('Only the pinned posts, or only the others.'),
    }),
    response: z.object({ posts: z.array(PostSummary), nextPage: NextPage }),
    async run({ query: { page, sort, pinned, ...query } }) {
      const tag = query.tag && ((await findTag(query.tag)) ?? refuse('not-found', 'No post has that tag.', 'tag'));
      const { items, hasMore } = await loadPosts(null, { page, order: sort, tag, pinned: pinned && pinned === 'true' });
      return {
        posts: items.map((post) =>
          summarise(post, post.author === null ? undefined : post.person, post.pinnedAt !== null),
        ),
        nextPage: hasMore ? page + 1 : null,
      };
    },
  }),
  endpoint({
    name: 'createPost',
    method: 'POST',
    path: '/posts',
    summary: 'Write a post',
    creates: '/posts',
    body: z.strictObject({
      title: text(MAX_TITLE_LENGTH),
      body: text(MAX_POST_LENGTH).default(''),
      tags: Tags.optional(),
      draft: z.boolean().default(false),
    }),
    response: Post,
    run: async ({ actor, body: { draft, tags, ...typed }, idempotency }) =>
      postFor(actor, unwrap(await createPost(actor, { ...typed, tags: tags?.join(), isDraft: draft }, idempotency))),
  }),
  endpoint({
    name: 'getPost',
    method: 'GET',
    path: '/posts/{id}',
    summary: 'Read a post',
    isPublic: true,
    response: Post,
    run: ({ actor, id }) => postFor(actor, id),
  }),
  endpoint({
    name: 'editPost',
    method: 'PATCH',
    path: '/posts/{id}',
    summary: 'Edit a post. With `revision`, the edit is refused if the post has changed since',
    body: z
      .strictObject({
        title: text(MAX_TITLE_LENGTH),
        body: text(MAX_POST_LENGTH),
        tags: Tags,
        draft: z.boolean(),
        revision: z.int(),
      })
      .partial(),
    response: Post,
    async run({ actor, id, body: changes }) {
      const { title, body, draft, revision } = { ...(await postFor(actor, id)), ...changes };
      unwrap(await editPost(actor, id, { title, body, revision, tags: changes.tags?.join(), isDraft: draft }));
      return postFor(actor, id);
    },
  }),
  endpoint({
    name: 'deletePost',
    method: 'DELETE',
    path: '/posts/{id}',
    summary: 'Delete a post. Other people’s comments stay, unless a moderator deletes the thread',
    query: z.strictObject({
      scope: z.enum(POST_SCOPES).optional().describe('`post` for the caller’s own, and otherwise `thread`.'),
      reason: Reason,
    }),
    response: z.object({ threadKept: z.boolean().describe('The comments can still be read, under a removed post.') }),
    run: async ({ actor, id, query }) => ({ threadKept: unwrap(await deletePost(actor, id, query)).isThreadKept }),
  }),
  endpoint({
    name: 'flagPost',
    method: 'PUT',
    path: '/posts/{id}/flag',
    summary: 'Flag a post for the moderators',
    body: z.strictObject({ reason: z.string() }),
    response: z.object({}),
    run: ({ actor, id, body }) => emptyResponse(flagPost(actor, id, body.reason)),
  }),
  endpoint({
    name: 'moderatePost',
    method: 'POST',
    path: '/posts/{id}/moderation',
    summary: 'Approve or restore a post, mark it as spam, pin it, replace its tags, or lock its thread (moderators)',
    body: z.strictObject({
      action: z.enum(['lock', 'unlock', 'approve', 'spam', 'pin', 'unpin', 'retag', 'restore']),
      tags: Tags.optional().describe('For `retag`.'),
      revision: RevisionRead,
      reason: Reason,
    }),
    response: Post,
    async run({ actor, id, body: { action, revision, tags, reason } }) {
      requireModerator(actor);
      if (action === 'restore') {
        unwrap(await restorePost(actor, id, reason));
        return postFor(actor, id);
      }
      const before = await readablePost(actor, id);
      if (action === 'approve' || action === 'spam') {
        unwrap(await judge(actor, { postIds: [id], revisionRead: () => revision }, action, reason));
      } else if (action === 'pin' || action === 'unpin') {
        unwrap(await setPostPinned(actor, id, action === 'pin', reason));
      } else if (action === 'retag') {
        if (!tags) refuse('invalid', 'tags: give the new tags.', 'tags');
        unwrap(await retagPost(actor, id, tags.join(), reason));
      } else {
        unwrap(await setLocked(actor, { postId: id }, action === 'lock', reason));
      }
      // A spam post without a thread can no longer be read, so the response is built from its earlier state.
      return action === 'spam' ? describe(actor, { ...before, textRemovedAt: Date.now() }) : postFor(actor, id);
    },
  }),
];
