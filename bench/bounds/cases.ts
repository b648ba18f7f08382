// The most expensive requests that a member or a reader can make. To add a case, add an entry to CASES.
import { sql } from 'drizzle-orm';
import sharp from 'sharp';
import { deleteComment } from '@/lib/comments/delete';
import { vote } from '@/lib/comments/vote';
import { MAX_COMMENT_LENGTH, MAX_COMMENTS_ON_OPEN_PAGE, MAX_PAGE_COMMENTS, MAX_POST_LENGTH } from '@/lib/core/limits';
import { unwrap } from '@/lib/core/use-case';
import { FLAT, seedComment, seedMany, seedPost, setSettings } from '@/test/seed';
import { COMMON, numbers, ownSubtree, prose, run, FIXTURES, thread, type Thread } from './fixtures';
import { newMember, PASSWORD, type TimedRequest, type WatchedSite } from './site';
import { updateOf, type UpdateOptions } from './update';

export interface Case {
  name: string;
  /** How long the request may block the event loop, as a multiple of the first page's time. The default is 3. */
  maxBlock?: number;
  /** How long the whole request may take, in the same unit. */
  maxTotal?: number;
  /** The case runs one round, because it cannot be repeated or takes seconds. */
  isOnce?: boolean;
  /** Sets up one request. It is called again for each round, and is not timed. */
  prepare: (site: WatchedSite, round: number) => Promise<TimedRequest>;
}

const COMMENT = '<article id="c';
/** The limit for `?show=all`, the largest posts, and deleting one's own large subtree or account. */
const LONG = { maxBlock: 20 };
const ONCE = { isOnce: true };
const { large, flat, wide, chain, longComments, importedComments, longPosts, million } = FIXTURES;
const HUNDRED_WORDS = Array(4).fill(COMMON).join(' ').replaceAll(' ', '+');

/** Prepares a GET for a fixture. The answer must contain `words`. */
function get(fixture: () => Promise<Thread>, path: (thread: Thread) => string, words = COMMENT): Case['prepare'] {
  return async (site) => site.get(path(await fixture()), words);
}

const page =
  (query = '') =>
  ({ path }: Thread): string =>
    `${path}${query}`;
const api =
  (query: string) =>
  ({ path }: Thread): string =>
    `/api/v1${path}/comments?${query}`;
const lastHundred = ({ id, comments }: Thread): string => `/fragments/comments/${id}?ids=${comments.slice(-100)}`;
const farCursor = (thread: Thread): string => api(`limit=1&cursor=${thread.comments.at(-500)}.0.0`)(thread);

/** The same text twice would count as a repeated submit. */
const unique = (text: string): string => `${crypto.randomUUID()} ${text.slice(37)}`;
const REFERENCES = `${'[a] '.repeat(100_000)}\n\n[a]: https://example.com/${'a'.repeat(2_000)}`;

const TABLE = `${'|a'.repeat(250)}\n${'|-'.repeat(250)}\n${'x\n'.repeat(250)}\n`;

function writePost(body: () => string, statuses: number[], button = {}): Case['prepare'] {
  return (site) => site.post('/posts/new', () => ({ body: body(), title: crypto.randomUUID(), ...button }), statuses);
}

function writeComment(body: () => string): Case['prepare'] {
  return async (site) => site.post(`/posts/${await seedPost()}/reply`, () => ({ body: body() }), [303]);
}

const READING: Case[] = [
  { name: '100,000 comments: the first load', ...ONCE, prepare: get(large, page()) },
  { name: '100,000 comments: `?author=x`', maxTotal: 3, prepare: get(large, page('?author=x')) },
  { name: '100,000 comments: API, `limit=1`', maxTotal: 0.5, prepare: get(large, api('limit=1'), 'postId') },
  { name: '100,000 comments: the same with a cursor far in', maxTotal: 0.5, prepare: get(large, farCursor, 'postId') },
  { name: '100,000 comments: `?q=` with a word that all have', prepare: get(large, page('?q=the'), '<mark>') },
  { name: '100,000 comments: `?q=` with the most words', prepare: get(large, page(`?q=${HUNDRED_WORDS}`), '<mark>') },
  { name: '100,000 comments: `?q=the&only=1`', prepare: get(large, page('?q=the&only=1'), '<mark>') },
  {
    name: '100,000 comments: `?new=1`, when all are new',
    async prepare(site) {
      const { id, path } = await large();
      await run(sql`update visits set baseline = 0 where post_id = ${id}`);
      return site.get(`${path}?new=1`, 'next new');
    },
  },
  { name: '100,000 comments: `?show=all`', ...LONG, prepare: get(large, page('?show=all')) },
  { name: '100,000 comments: the download', ...ONCE, prepare: get(large, page('/download?format=csv'), COMMON) },
  {
    name: '100,000 comments: the feed after a reply',
    async prepare(site) {
      const { id, path } = await large();
      await seedComment(id, null, 'A', 'The latest');
      return site.get(`${path}/feed`, 'The latest');
    },
  },
  {
    name: '100,000 comments: a live stream from `since=0`',
    prepare: async (site) => {
      const url = site.url(`${(await large()).path}/live?since=0`);
      return async () => {
        const started = performance.now();
        const stream = (await fetch(url)).body?.getReader();
        if (!(await stream?.read())?.value) throw new Error('The stream is empty.');
        await stream?.cancel();
        return performance.now() - started;
      };
    },
  },
  {
    name: '100,000 comments: the page after a delete',
    async prepare(site) {
      const { id, path } = await large();
      const comment = await seedComment(id, null, site.reader, 'Soon gone');
      await site.get(path, COMMENT)();
      unwrap(await deleteComment(site.reader, comment, { scope: 'comment' }));
      return site.get(path, COMMENT);
    },
  },
  {
    name: '100,000 comments: a member who has a pending one',
    async prepare(site) {
      const [{ id, path }, member] = [await large(), await newMember()];
      await seedComment(id, null, member, 'Held', { status: 'pending' });
      return site.get(`${path}?sort=newest`, 'waiting for a moderator', member);
    },
  },
  { name: '100,000 siblings: the first load', ...ONCE, prepare: get(flat, page()) },
  {
    name: '100,000 siblings: the page after a vote and a reply',
    async prepare(site, round) {
      const { id, path, comments } = await flat();
      unwrap(await vote(site.reader, comments[round] ?? 0, 1));
      await seedComment(id, null, 'A', 'One more');
      return site.get(path, COMMENT);
    },
  },
  { name: '100,000 siblings: API with a cursor far in', maxTotal: 0.5, prepare: get(flat, farCursor, 'postId') },
  { name: '100,000 siblings: 100 single comments', prepare: get(flat, lastHundred, COMMON) },
  {
    name: '10,000 deep: the last comment’s page',
    prepare: get(chain, ({ comments }) => `/comments/${comments.at(-1)}`),
  },
  {
    name: '10,000 deep: API, with 500 ancestors',
    prepare: get(chain, ({ comments }) => `/api/v1/comments/${comments.at(-1)}`, 'postId'),
  },
  { name: '10,000 deep: 100 single comments', prepare: get(chain, lastHundred, COMMON) },
  { name: '10,000 deep: `?q=the&only=1&sort=newest`', prepare: get(chain, page('?q=the&only=1&sort=newest')) },
  { name: 'Longest comments: a page, highlighted', prepare: get(longComments, page('?q=lantern'), '<mark>') },
  { name: 'Longest comments: `?show=all`', ...LONG, prepare: get(longComments, page('?show=all')) },
  { name: 'Longest comments: API, `limit=500`', prepare: get(longComments, api('limit=500'), 'lantern') },
  {
    name: 'Longest imported comments: a page, highlighted',
    prepare: get(importedComments, page('?q=lantern'), '<mark>'),
  },
  { name: 'Longest imported comments: 100 single comments', prepare: get(importedComments, lastHundred, 'lantern') },
  {
    name: 'Longest imported comments: API, with ancestors',
    prepare: get(importedComments, ({ comments }) => `/api/v1/comments/${comments.at(-1)}`, 'lantern'),
  },
  {
    name: 'Longest imported comments: the download',
    ...ONCE,
    prepare: get(importedComments, page('/download'), 'lantern'),
  },
  {
    name: 'Longest imported comments: the feed after a reply',
    async prepare(site) {
      const { id, path } = await importedComments();
      await seedMany(id, 1, FLAT);
      return site.get(`${path}/feed`, 'Read it all');
    },
  },
  {
    name: 'A search that hits 25 posts of 480,000 characters',
    maxTotal: 3,
    prepare: (site) => longPosts().then(() => site.get('/search?q=marmot', '<mark>')),
  },
  {
    name: 'The page of such a post',
    ...LONG,
    prepare: async (site) => site.get(`/posts/${(await longPosts())[0]}`, 'marmot'),
  },
  {
    name: 'Counts for 50 embedded threads',
    async prepare(site) {
      await setSettings({ embedOrigins: ['https://blog.example.com'] });
      const urls = Array.from({ length: 50 }, (_, index) => `url=https://blog.example.com/${index}`);
      return site.get(`/embed/counts?${urls.join('&')}`, '[0,');
    },
  },
];

/** Prepares an update of a fixture's open page. */
function update(
  fixture: () => Promise<Thread>,
  query: string,
  options?: (thread: Thread) => UpdateOptions,
): Case['prepare'] {
  return async (site) => {
    const thread = await fixture();
    return updateOf(site, thread.path + query, options?.(thread));
  };
}

// An update may block the event loop for as long as loading its page may.
const UPDATES: Case[] = [
  { name: '100,000 comments: an update of the first page', prepare: update(large, '') },
  {
    name: '100,000 comments: an update of the largest outline',
    ...LONG,
    prepare: update(large, '?show=all', ({ comments }) => ({ ids: comments.slice(0, MAX_COMMENTS_ON_OPEN_PAGE) })),
  },
  {
    name: '100,000 comments: an update that takes the offer and expands',
    ...LONG,
    prepare: update(large, '?show=all', ({ comments }) => {
      // Each of the two may add a page, and a larger result would be refused before it is rendered.
      const ids = comments.slice(0, MAX_COMMENTS_ON_OPEN_PAGE - 2 * MAX_PAGE_COMMENTS);
      return { ids, takeOffered: true, expand: ids.at(-1) };
    }),
  },
  {
    name: '100,000 siblings: an update of the first page that takes the offer',
    prepare: update(flat, '', () => ({ takeOffered: true })),
  },
  {
    name: '100,000 siblings: an update of `?show=all` that takes the offer',
    ...LONG,
    prepare: update(flat, '?show=all', () => ({ takeOffered: true })),
  },
  {
    name: '100,000 replies to one comment: an update of `?show=all` that expands it',
    ...LONG,
    prepare: update(wide, '?show=all', ({ comments }) => ({ expand: comments[0] })),
  },
  { name: 'Longest comments: an update of `?show=all`', ...LONG, prepare: update(longComments, '?show=all') },
];

const WRITING: Case[] = [
  {
    name: 'Previewing 100,000 uses of one long link',
    ...LONG,
    ...ONCE,
    prepare: writePost(() => REFERENCES, [200], { preview: '1' }),
  },
  { name: 'Posting the same', ...LONG, ...ONCE, prepare: writePost(() => REFERENCES, [200, 303]) },
  {
    name: 'Posting a post of the maximum size',
    ...LONG,
    prepare: writePost(() => unique(prose(MAX_POST_LENGTH)), [303]),
  },
  {
    name: 'Posting a comment of the maximum size',
    prepare: writeComment(() => unique(prose(MAX_COMMENT_LENGTH))),
  },
  { name: 'Posting 330 tables with short rows', ...LONG, prepare: writePost(() => TABLE.repeat(330), [303]) },
  {
    name: 'Writing: a post of 250,000 mentions',
    ...LONG,
    prepare: writePost(() => unique('＠小'.repeat(250_000)), [303]),
  },
  {
    name: 'Writing: code whose highlighting runs out of time',
    prepare: writeComment(() => `\`\`\`csharp\n${unique('a '.repeat(9_000))}`),
  },
  {
    name: 'Writing: a photo of 48 megapixels and 9 MB',
    async prepare(site, round) {
      const photo = sharp({
        create: { width: 8_000, height: 6_000, channels: 3, background: { r: 40 * round, g: 0, b: 0 } },
      });
      const image = new Blob([new Uint8Array(await photo.jpeg().toBuffer()), new Uint8Array(9_000_000)]);
      return site.post(`/posts/${await seedPost()}/reply`, () => ({ body: '', image }), [303]);
    },
  },
  {
    name: 'A form with a megabyte in a short field',
    prepare: async (site) => site.post('/posts/new', () => ({ body: '', email: '<'.repeat(1_000_000) }), [413]),
  },
  {
    name: 'The last page of an inbox of 100,000',
    ...ONCE,
    async prepare(site) {
      const member = await newMember();
      await run(sql`insert into notices (member_id, kind, comment_id, created_at)
        select cast(${member.id} as integer), 'follow', id, 1 from comments where post_id = ${(await flat()).id}`);
      return site.get('/inbox?page=4000', 'You follow this', member);
    },
  },
  {
    name: 'A history of 5,000 revisions',
    async prepare(site) {
      const [id] = (await thread(1, FLAT, sql`revision = 5000, edited_at = 1`)).comments;
      await run(sql`insert into revisions (comment_id, revision, written_at, html, body)
        ${numbers(5_000)} select cast(${id} as integer), n - 1, n, ${prose(2_000)}, ${prose(2_000)} from numbers`);
      return site.get(`/comments/${id}/history`, 'Version');
    },
  },
  {
    name: 'Deleting one’s own subtree of 90,000',
    ...LONG,
    ...ONCE,
    async prepare(site) {
      const [root] = (await ownSubtree(site.reader.id)).comments;
      return site.post(`/comments/${root}/delete`, () => ({ scope: 'subtree' }), [303]);
    },
  },
  {
    name: 'Downloading an account with 90,000 comments',
    ...ONCE,
    async prepare(site) {
      const member = await newMember();
      await ownSubtree(member.id);
      return site.get('/account/download', 'Comment number 89999.', member);
    },
  },
  {
    name: 'Deleting such an account',
    ...LONG,
    ...ONCE,
    async prepare(site) {
      const member = await newMember();
      await ownSubtree(member.id);
      return site.post('/account/delete', () => ({ current: PASSWORD }), [303], member);
    },
  },
];

const MILLION: Case[] = [
  {
    name: 'A site of a million: a search for a word that all have',
    prepare: (site) => million().then(() => site.get('/search?q=the', '<mark>')),
  },
  {
    name: 'A site of a million: a search for the most words',
    ...ONCE,
    prepare: (site) => million().then(() => site.get(`/search?q=${HUNDRED_WORDS}`, '<mark>')),
  },
  {
    name: 'A site of a million: a search by author',
    prepare: (site) => million().then(() => site.get('/search?author=nobody', 'Nothing by that author')),
  },
  {
    name: 'A site of a million: a sitemap of 45,000 posts',
    prepare: (site) => million().then(() => site.get('/sitemap.xml?page=1', '<lastmod>')),
  },
];

/** This case comes last, because the server goes on sending mail afterwards. */
const FOLLOWERS: Case = {
  name: 'A reply in a thread that 5,000 members follow by mail',
  ...ONCE,
  async prepare(site) {
    const postId = await seedPost();
    await run(
      sql`insert into members (email, name, name_key, created_at, verified_at)
        ${numbers(5_000)} select 'follower' || n || '@example.com', 'follower' || n, 'follower' || n, 1, 1 from numbers`,
      sql`insert into follows (member_id, post_id, mode)
        select id, cast(${postId} as integer), 'follow' from members where name like 'follower%'`,
    );
    return site.post(`/posts/${postId}/reply`, () => ({ body: 'To all who follow' }), [303]);
  },
};

export const CASES = [...READING, ...UPDATES, ...WRITING, ...MILLION, FOLLOWERS];
