// The SQL rules, and everything that shows a text, must agree with visibility.ts in every state and for every reader.
import { sql, type SQL } from 'drizzle-orm';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { reader, transaction } from '@/db/engine/connection';
import { findComment, type CommentRow } from '@/db/queries/comments/comments';
import { setSaved } from '@/db/queries/comments/saved-comments';
import { erasePostText } from '@/db/queries/moderation/erase';
import { insertEntry } from '@/db/queries/moderation/log';
import { insertNotices } from '@/db/queries/notify/notices';
import { countPinnedPosts, setPostPin } from '@/db/queries/posts/post-pins';
import { listWaitingPosts } from '@/db/queries/posts/post-queue';
import { findPostHead, type PostHead } from '@/db/queries/posts/posts';
import { listTags, setPostTags } from '@/db/queries/posts/tags';
import { addImageUses, insertImage } from '@/db/queries/site/images';
import { readHtmlOf, type Hit } from '@/db/queries/site/search';
import { deletedDraftIds } from '@/db/queries/moderation/log';
import * as inSql from '@/db/queries/visibility';
import { COMMENT_STATUSES, POST_STATUSES, type PostStatus } from '@/db/vocabulary';
import { mailServer } from '@/test/mail-server';
import { seedComment, seedPost } from '@/test/seed';
import { addMember, discardSite, ok, openEmptySite } from '@/test/site';
import { loadInbox, unreadCount } from '../accounts/inbox';
import { loadCommentDetails } from '../comments/details';
import { loadPublicComments } from '../comments/list';
import { loadSavedComments } from '../comments/save';
import type { Paged } from '../core/paging';
import { newImageName } from '../core/urls/image-name';
import { imageResponse } from '../images/serve';
import { loadDeletedPost } from '../moderation/deleted-post';
import { loadLog } from '../moderation/read-log';
import { loadAllComments } from '../moderation/review';
import { deliverMail } from '../notify/mail/deliver';
import { mailComment, mailPost } from '../notify/mail/notices';
import { loadDrafts, loadPosts } from '../posts/list';
import { search } from '../search/search';
import { postFeed, siteFeed } from '../site/feeds';
import { sitemap } from '../site/sitemap';
import { parseThreadOptions } from '../thread/options';
import { loadThreadPage } from '../thread/page';
import { FOREVER, isAdmin, isModerator, type Actor, type Viewer } from './viewer';
import {
  audienceOf,
  canReadComment,
  canReadDeletedPost,
  canReadPost,
  canReadText,
  isCommentActive,
  isCommentPublic,
  isPostDeleted,
  isTextActive,
  isTextPublic,
  isThreadActive,
  isThreadPublic,
  shownTo,
  textStatusOf,
} from './visibility';

const READERS = {
  'a guest who commented': ['member', { kind: 'guest', email: null, nameKey: null }],
  'a member who commented': ['member'],
  'the author of the posts': ['member'],
  'another member': ['member'],
  'a moderator': ['moderator', { verifiedAt: 1 }],
  'a banned moderator': ['moderator', { bannedUntil: FOREVER }],
  'an admin': ['admin', { verifiedAt: 1 }],
} as const;

const THREAD_STATES = [...POST_STATUSES, 'deleted draft'] as const;
const TEXT_STATES = {
  visible: {},
  held: { heldAt: 1 },
  deleted: { textRemovedAt: 1 },
  'held and deleted': { heldAt: 1, textRemovedAt: 1 },
  erased: {},
};

/** `label` names the state, so that a failure shows which states differ. */
type Post = PostHead & { label: string; image: string; statusBefore: PostStatus };
type Comment = CommentRow & { label: string; image: string; post: Post };

const members = {} as Record<keyof typeof READERS, Viewer>;
const posts: Post[] = [];
const comments: Comment[] = [];
let smtp: Awaited<ReturnType<typeof mailServer>>;

/** Gives a text an image, and puts it in every inbox. Moderators get the notice of someone who watches the site. */
function attachTo(subject: { postId: number } | { commentId: number }) {
  return transaction(async (tx) => {
    const name = newImageName();
    await insertImage(tx, { name, digest: '', width: 1, height: 1, uploadedAt: 1, data: Buffer.alloc(1) });
    await addImageUses(tx, { revision: 0, ...subject }, { images: { [name]: [1, 1] } });
    const everyone = Object.values(members);
    const watchers = everyone.filter(({ role }) => role === 'moderator');
    const ids = (viewers: Viewer[]) => viewers.map(({ id }) => id);
    await insertNotices(tx, ids(everyone.filter((one) => !watchers.includes(one))), { kind: 'mention', ...subject });
    await insertNotices(tx, ids(watchers), { kind: 'watch', ...subject });
    if ('commentId' in subject) await setSaved(tx, members['another member'].id, subject.commentId, true);
    return name;
  });
}

async function addPost(thread: (typeof THREAD_STATES)[number], text: keyof typeof TEXT_STATES, author?: Viewer) {
  const label = `${thread} post by ${author ? 'a member' : 'an imported author'}, text ${text}`;
  const status = thread === 'deleted draft' ? 'deleted' : thread;
  const statusBefore = thread === 'deleted draft' ? 'draft' : thread === 'deleted' ? 'published' : thread;
  const time = 100 + posts.length;
  const removedAt = status === 'deleted' ? time : null;
  const id = await seedPost(author, { title: label, body: 'needle', status, removedAt, ...TEXT_STATES[text] });
  const image = await attachTo({ postId: id });
  await transaction(async (tx) => {
    await setPostTags(tx, id, [`tag-${id}`]);
    await setPostPin(tx, id, true);
    if (text === 'erased') await erasePostText(tx, id);
    const entry = { actorId: members['an admin'].id, reason: label, createdAt: time };
    const postId = thread === 'deleted draft' ? null : id;
    await insertEntry(tx, {
      ...entry,
      postId,
      ...(removedAt
        ? { kind: 'delete-post', details: { posts: [[id, statusBefore]] } }
        : { kind: 'lock', details: {} }),
    });
  });
  const post = { ...(await findPostHead(reader(), id)), label, image, statusBefore };
  posts.push(post);
  return post;
}

async function addComments(post: Post) {
  for (const status of COMMENT_STATUSES) {
    for (const author of [members['a guest who commented'], members['a member who commented'], 'an imported author']) {
      const commentId = await seedComment(post.id, null, author, 'needle', { status });
      const label = `${status} comment by ${typeof author === 'string' ? author : author.name} in ${post.label}`;
      comments.push({ ...(await findComment(reader(), commentId)), label, post, image: await attachTo({ commentId }) });
    }
  }
}

beforeAll(async () => {
  smtp = await mailServer();
  await smtp.start();
  await openEmptySite({ SMTP_URL: smtp.url });
  for (const [name, [role, columns]] of Object.entries(READERS)) members[name] = await addMember(name, role, columns);
  for (const thread of THREAD_STATES) {
    for (const text of Object.keys(TEXT_STATES) as (keyof typeof TEXT_STATES)[]) {
      await addComments(await addPost(thread, text, members['the author of the posts']));
      await addPost(thread, text);
    }
  }
});

afterAll(async () => {
  await smtp.stop();
  await discardSite();
});

/** Expects `ids` to be exactly those of the texts that meet the rule. */
function expectIds<Text extends Post | Comment>(ids: number[], texts: Text[], rule: (text: Text) => boolean) {
  const labelOf = (id: number) => texts.find((text) => text.id === id)?.label;
  expect(ids.map(labelOf).sort()).toEqual(
    texts
      .filter(rule)
      .map(({ label }) => label)
      .sort(),
  );
}

async function expectAnswers<Text extends Post | Comment>(
  texts: Text[],
  ask: (text: Text) => Promise<unknown>,
  rule: (text: Text) => boolean,
) {
  const ids = [];
  for (const text of texts) if (await ask(text)) ids.push(text.id);
  expectIds(ids, texts, rule);
}

const idsWhere = async (table: string, condition: SQL) =>
  (await reader().values<[number]>(sql`select id from ${sql.raw(table)} where ${condition}`)).flat();
const expectPosts = async (condition: SQL, rule: (post: Post) => boolean) =>
  expectIds(await idsWhere('posts', condition), posts, rule);
const expectComments = async (condition: SQL, rule: (comment: Comment) => boolean) =>
  expectIds(await idsWhere('comments c', condition), comments, rule);

async function allPages<Item>(load: (page: number) => Promise<Paged<Item>>, page = 1): Promise<Item[]> {
  const { items, hasMore } = await load(page);
  return hasMore ? [...items, ...(await allPages(load, page + 1))] : items;
}

const idsOf = (items: { id: number }[]) => items.map(({ id }) => id);
const idsIn = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, id]) => Number(id));
const isPublic = (comment: Comment) => isCommentPublic(comment, comment.post);
const postOf = (id: number) => posts.find((post) => post.id === id);

describe('what is public', () => {
  test('the SQL rules agree', async () => {
    await expectPosts(inSql.IS_THREAD_PUBLIC, isThreadPublic);
    await expectPosts(inSql.IS_THREAD_ACTIVE, isThreadActive);
    await expectPosts(inSql.IS_TEXT_PUBLIC, isTextPublic);
    await expectPosts(inSql.IS_TEXT_ACTIVE, isTextActive);
    await expectComments(sql.raw(inSql.IS_COMMENT_ACTIVE), isCommentActive);
    expectIds(await idsWhere('comments', inSql.isCommentPublic(sql`comments.id`)), comments, isPublic);
  });

  test('it is what someone who is signed out can read', async () => {
    expectIds(idsOf(posts.filter(isTextPublic)), posts, (post) => canReadPost(null, post) && canReadText(null, post));
    const isReadable = (comment: Comment) => canReadPost(null, comment.post) && canReadComment(null, comment);
    expectIds(idsOf(comments.filter(isPublic)), comments, isReadable);
  });

  test('the list of posts, its feed, the sitemap, tags and pins have the public posts', async () => {
    const listed = await allPages((page) => loadPosts(members['an admin'], { page }));
    expectIds(idsOf(listed), posts, isTextPublic);
    expectIds(idsIn(await siteFeed(), /<id>[^<]*\/posts\/(\d+)/g), posts, isTextPublic);
    expectIds(idsIn(await sitemap(undefined), /\/posts\/(\d+)/g), posts, isTextPublic);
    const tags = await listTags(reader(), { limit: posts.length, offset: 0 });
    expectIds(idsIn(JSON.stringify(tags), /tag-(\d+)/g), posts, isTextPublic);
    expect(await countPinnedPosts(reader())).toBe(listed.length);
  });

  test('profiles, feeds of comments and saved comments have the public comments', async () => {
    const authorId = members['a member who commented'].id;
    const own = await allPages((page) => loadPublicComments({ authorId }, page));
    expectIds(idsOf(own), comments, (comment) => isPublic(comment) && comment.authorId === authorId);
    for (const { postId, postTitle } of own) expect(postTitle).toBe(shownTo(null, postOf(postId)).title);
    const feeds = await Promise.all(posts.map(({ id }) => postFeed(id)));
    expectIds(idsIn(feeds.join(), /<id>[^<]*\/comments\/(\d+)/g), comments, isPublic);
    const saved = await allPages(async (page) => ok(await loadSavedComments(members['another member'], page)));
    expectIds(idsOf(saved), comments, isPublic);
  });

  test('search finds the public texts, under the titles that everyone can read', async () => {
    const hits = await allPages((page) => search('needle', page));
    const postIds = hits.flatMap(({ postId, commentId }) => (commentId === null ? postId : []));
    expectIds(postIds, posts, isTextPublic);
    const commentIds = hits.flatMap(({ commentId }) => commentId ?? []);
    expectIds(commentIds, comments, isPublic);
    for (const { postId, titleHtml } of hits) expect(titleHtml).toBe(shownTo(null, postOf(postId)).title);
  });

  test('a snippet is not read from a text that was hidden after the search found it', async () => {
    const read = (postId: number, commentId: number | null) => readHtmlOf(reader(), { postId, commentId } as Hit);
    await expectAnswers(posts, ({ id }) => read(id, null), isTextPublic);
    await expectAnswers(comments, ({ postId, id }) => read(postId, id), isPublic);
  });

  test('mail quotes public texts, and held ones too for a moderator who watches', async () => {
    const [mentioned, watcher] = [members['an admin'], members['a moderator']];
    // Sending is slow, and the author makes no difference here.
    const somePosts = posts.filter(({ authorId }) => authorId === null);
    const someComments = comments.filter(({ authorId, post }) => authorId === null && textStatusOf(post) === 'visible');
    await transaction(async (tx) => {
      for (const [{ id }, topic] of [
        [mentioned, 'mention'],
        [watcher, 'watch'],
      ] as const) {
        for (const post of somePosts) await mailPost(tx, [id], topic, post);
        for (const comment of someComments) await mailComment(tx, [id], topic, comment);
      }
    });
    await deliverMail();
    const [mentions, watched] = ['an.admin', 'a.moderator'].map((name) =>
      smtp
        .to(`${name}@example.com`)
        .map(({ text }) => text)
        .join(),
    );
    expectIds(idsIn(mentions, /\/posts\/(\d+)/g), somePosts, isTextPublic);
    expectIds(idsIn(mentions, /\/comments\/(\d+)/g), someComments, isPublic);
    expectIds(idsIn(watched, /\/posts\/(\d+)/g), somePosts, isTextActive);
    const isWatched = (comment: Comment) => isCommentActive(comment) && isThreadPublic(comment.post);
    expectIds(idsIn(watched, /\/comments\/(\d+)/g), someComments, isWatched);
  });

  test('the queue has the held posts that are neither drafts nor deleted', async () => {
    const queued = await listWaitingPosts(reader(), { limit: posts.length, offset: 0 });
    expectIds(idsOf(queued), posts, (post) => isTextActive(post) && textStatusOf(post) === 'pending');
  });
});

describe.each(['someone signed out', ...Object.keys(READERS)])('for %s', (name) => {
  let actor: Actor;
  beforeAll(() => void (actor = members[name] ?? null));

  const readsText = (post: Post) => canReadPost(actor, post) && canReadText(actor, post);
  const readsComment = (comment: Comment) => canReadPost(actor, comment.post) && canReadComment(actor, comment);
  const reviewsComment = (comment: Comment) => isModerator(actor) && canReadPost(actor, comment.post);
  const reviewsDeleted = (post: Post) => isPostDeleted(post) && canReadDeletedPost(actor, post.statusBefore);

  test('the SQL rules agree', async () => {
    const audience = audienceOf(actor);
    await expectPosts(inSql.canReadPost(audience), (post) => canReadPost(actor, post));
    await expectPosts(
      inSql.canReadPost({ ...audience, seesDeleted: { draftIds: await deletedDraftIds(reader()) } }),
      (post) =>
        canReadPost(actor, post) || (post.status === 'deleted' && (post.statusBefore !== 'draft' || isAdmin(actor))),
    );
    await expectPosts(inSql.canReadText(audience), (post) => canReadText(actor, post));
    await expectComments(inSql.canReadComment(audience), (comment) => canReadComment(actor, comment));
    await expectPosts(
      inSql.canReadDeletedPost(audience),
      (post) => reviewsDeleted(post) && (post.removedAt ?? post.textRemovedAt) !== null,
    );
    const titles = await reader().values(sql`select ${inSql.shownTitle(audience)} from posts order by id`);
    expect(titles.flat()).toEqual(posts.map((post) => shownTo(isModerator(actor) ? actor : null, post).title));
  });

  test('a thread, and a comment’s own page, show what they may read', async () => {
    const shown = [];
    for (const post of posts) {
      const page = await loadThreadPage(actor, post.id, parseThreadOptions({}));
      expect(page?.post.html.includes('needle'), post.label).toBe(
        canReadPost(actor, post) ? readsText(post) : undefined,
      );
      shown.push(...(page?.comments.filter(({ text }) => text?.html.includes('needle')) ?? []));
    }
    expectIds(idsOf(shown), comments, readsComment);
    const sample = comments.filter(({ authorId, post }) => authorId !== null && textStatusOf(post) === 'visible');
    await expectAnswers(sample, ({ id }) => loadCommentDetails(actor, id), readsComment);
  });

  test('an image is served if they may read its text, in its thread or on the moderation pages', async () => {
    const ask = ({ image }: Post | Comment) => imageResponse(actor, image, `"${image}"`);
    await expectAnswers(posts, ask, (post) => readsText(post) || (reviewsDeleted(post) && post.erasedAt === null));
    await expectAnswers(comments, ask, (comment) => readsComment(comment) || reviewsComment(comment));
  });

  if (name === 'someone signed out') return;

  test('the inbox has public texts, and held ones too for a moderator who watches', async () => {
    const notices = await allPages((page) => loadInbox(actor, page));
    const watches = name === 'a moderator';
    const postIds = notices.flatMap(({ postId, commentId }) => (commentId === null ? postId : []));
    // A banned moderator keeps the notices of comments that are public, but not those of new posts.
    expectIds(postIds, posts, watches ? isTextActive : (post) => isTextPublic(post) && actor.role !== 'moderator');
    const isHeld = ({ status, post }: Comment) => status === 'pending' && isThreadActive(post);
    const cards = notices.flatMap(({ comment }) => comment ?? []);
    expectIds(idsOf(cards), comments, (comment) => isPublic(comment) || (watches && isHeld(comment)));
    expect([notices.length, await unreadCount(actor)]).toEqual(Array(2).fill(postIds.length + cards.length));
  });

  test('the list of drafts has those that they may read', async () => {
    const drafts = await allPages((page) => loadDrafts(actor, page));
    expectIds(idsOf(drafts), posts, (post) => post.status === 'draft' && canReadPost(actor, post));
  });

  if (name !== 'a moderator' && name !== 'an admin') return;

  test('the moderation pages and the log show deleted texts, but drafts only to an admin', async () => {
    const reviewed = await allPages(async (page) => ok(await loadAllComments(actor, {}, page)));
    expectIds(idsOf(reviewed.map(({ card }) => card)), comments, reviewsComment);
    await expectAnswers(posts, async ({ id }) => (await loadDeletedPost(actor, id)).ok, reviewsDeleted);
    const lines = await allPages(async (page) => ok(await loadLog(actor, page)));
    const named = lines.flatMap(({ postId, postTitle, posts }) => (postTitle === null ? idsOf(posts) : postId));
    expectIds(named, posts, (post) => canReadPost(actor, post) || reviewsDeleted(post));
  });
});
