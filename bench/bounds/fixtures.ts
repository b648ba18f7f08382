// Writes the largest threads, texts and sites straight to the database. Each is made when a case first needs it.
import { sql, type SQL } from 'drizzle-orm';
import { engine, reader, transaction } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { insertPost } from '@/db/queries/posts/posts';
import { touchPost } from '@/db/queries/posts/versions';
import { MAX_COMMENT_LENGTH, MAX_IMPORTED_COMMENT_LENGTH, MAX_STORED_DEPTH } from '@/lib/core/limits';
import { seededRandom } from '@/test/random';
import { BUSH, CHAIN, FLAT, seedMany, seedPost } from '@/test/seed';

export interface Thread {
  id: number;
  path: string;
  comments: number[];
}

/** Twenty words that are in every comment of the large threads and of the site of a million. */
export const COMMON = 'the of and to in is it on as at be by or an we he so if no up';

/** Returns text of exactly this length, with a few common words and many rare ones. */
export function prose(length: number): string {
  const random = seededRandom(length);
  const word = (index: number): string =>
    Math.floor(8_000 ** random() + 1_296).toString(36) + (index % 60 < 59 ? ' ' : '.\n\n');
  return Array.from({ length: length / 3 }, (_, index) => word(index))
    .join('')
    .slice(0, length);
}

const asHtml = (text: string): string => `<p>${text.replaceAll('\n\n', '</p>\n<p>')}</p>`;

function once<Value>(make: () => Promise<Value>): () => Promise<Value> {
  let made: Promise<Value> | undefined;
  return () => (made ??= make());
}

export async function run(...statements: SQL[]): Promise<void> {
  await transaction(async (tx) => {
    for (const statement of statements) await tx.run(statement);
  });
}

/** Returns a `with` clause for a table `numbers`, whose column `n` runs from 1 to `total`. */
export function numbers(total: number): SQL {
  return sql`with recursive numbers (n) as (select 1 union all select n + 1 from numbers where n < ${total})`;
}

async function index(tx: Tx, ids: number[], words: (id: number) => string): Promise<void> {
  for (let start = 0; start < ids.length; start += 1_000) {
    await engine().search.add(
      tx,
      'comments',
      ids.slice(start, start + 1_000).map((id) => ({ id, words: words(id) })),
    );
  }
}

export async function thread(size: number, shape: (index: number) => number | null, changes?: SQL): Promise<Thread> {
  const id = await seedPost();
  const comments = await seedMany(id, size, shape);
  if (changes) await run(sql`update comments set ${changes} where post_id = ${id}`);
  return { id, path: `/posts/${id}`, comments };
}

/** Makes a thread with scattered scores and 5,000 authors. The author `x` wrote one comment in twenty. */
async function busyThread(size: number, shape: (index: number) => number | null): Promise<Thread> {
  const made = await thread(
    size,
    shape,
    sql`base_score = id % 1009 * 7919 % 211, body = ${COMMON}, html = ${asHtml(COMMON)},
      author_name = case when id % 20 = 0 then 'x' else 'Writer ' || (id % 5000) end`,
  );
  await transaction((tx) => index(tx, made.comments, () => COMMON));
  return made;
}

async function longComments(
  size: number,
  shape: (index: number) => number | null,
  text: string,
  format: string,
): Promise<Thread> {
  const body = format === 'html' ? '' : text;
  const made = await thread(size, shape, sql`format = ${format}, body = ${body}, html = ${asHtml(text)}`);
  // The index needs only the word that the cases look for.
  await transaction((tx) => index(tx, made.comments, () => 'lantern'));
  return made;
}

const endingInLantern = (length: number): string => `${prose(length - 8)} lantern`;

export const FIXTURES = {
  /** 100 branches of 1,000. */
  large: once(() => busyThread(100_000, (index) => (index < 100 ? null : Math.floor((index - 100) / 3)))),
  flat: once(() => busyThread(100_000, FLAT)),
  /** One comment, and 99,999 replies to it. */
  wide: once(() => busyThread(100_000, (index) => (index === 0 ? null : 0))),
  chain: once(() => busyThread(MAX_STORED_DEPTH, CHAIN)),
  longComments: once(() => longComments(5_000, FLAT, endingInLantern(MAX_COMMENT_LENGTH), 'markdown')),
  importedComments: once(() => longComments(500, CHAIN, endingInLantern(MAX_IMPORTED_COMMENT_LENGTH), 'html')),

  /** The word `marmot` ends each post. */
  longPosts: once(async () => {
    const body = `${prose(480_000)} marmot`;
    const words = body.split(/\W+/).join(' ');
    const post = {
      title: 'A long post',
      body,
      html: asHtml(body),
      status: 'published',
      createdAt: 1,
      activeAt: 1,
    } as const;
    const ids: number[] = [];
    while (ids.length < 25) ids.push(await transaction((tx) => insertPost(tx, post, words)));
    return ids;
  }),

  /** Adds 50,000 posts, and enough comments to make a million. */
  million: once(async () => {
    await run(sql`insert into posts (status, created_at, active_at, title, html, body)
      ${numbers(50_000)} select 'published', n, n, 'Post ' || n, '', '' from numbers`);
    const [[stored = 0] = []] = await reader().values<[number]>(sql`select count(*) from comments`);
    for (let total = stored; total < 1_000_000; total += 50_000) {
      const postId = await seedPost();
      await transaction(async (tx) => {
        await touchPost(tx, postId, { countChange: 50_000 });
        const ids = await tx.values<[number]>(sql`insert into comments (post_id, status, created_at, html, body)
          ${numbers(50_000)} select cast(${postId} as integer), 'visible', n, ${asHtml(COMMON)}, '' from numbers returning id`);
        await index(tx, ids.flat(), () => COMMON);
      });
    }
  }),
};

/** Makes one subtree of 90,000 comments, all by this member. */
export function ownSubtree(memberId: number): Promise<Thread> {
  return thread(90_000, BUSH, sql`author_id = ${memberId}, author_name = null`);
}
