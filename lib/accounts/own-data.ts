// Streams everything that a member wrote, unless it has been erased, as one JSON document.
import type { CommentRow, RevisionRow } from '@/db/queries/comments/comments';
import { reader } from '@/db/engine/connection';
import { factorsOf } from '@/db/queries/accounts/factors';
import { flagsBy } from '@/db/queries/moderation/flags';
import { imagesAfter, type ImageRow } from '@/db/queries/site/images';
import { findMember } from '@/db/queries/accounts/members';
import { idsMutedBy } from '@/db/queries/accounts/muted-members';
import { commentsAfter, revisionsAfter, votesAfter } from '@/db/queries/accounts/own-data';
import { findPost, postIdsBy } from '@/db/queries/posts/posts';
import { allSavedIds } from '@/db/queries/comments/saved-comments';
import { tagsOfPost } from '@/db/queries/posts/tags';
import { recipientOf } from '../notify/mail/enqueue';
import { paths } from '../core/urls/paths';
import { textStatusOf } from '../access/visibility';
import { attempt, type Result, unwrap } from '../core/use-case';
import { loadSessions } from '../auth/session-list';
import { requireSignedIn, type Actor, type Viewer } from '../access/viewer';
import { yieldToEventLoop } from '@/db/engine/batches';

const TEXTS_PER_BATCH = 50;
const IMAGES_PER_BATCH = 2;
const VOTES_PER_BATCH = 1_000;
const CHUNK_LENGTH = 65_536;

const iso = (time: number | null | undefined): string | null => (time ? new Date(time).toISOString() : null);

export function downloadOwnData(actor: Actor): Promise<Result<AsyncIterable<string>>> {
  return attempt(async () => {
    requireSignedIn(actor);
    return inChunks(json(await ownData(actor)));
  });
}

async function ownData(viewer: Viewer): Promise<object> {
  const { id, name, role, createdAt, avatar, theme, defaultSort, language } = viewer;
  const db = reader();
  const member = await findMember(db, id);
  return {
    member: { id, name, email: (member && recipientOf(member)) ?? null, role, createdAt: iso(createdAt) },
    profile: { avatar: avatar && paths.image(avatar), bio: member?.bio ?? null, website: member?.website ?? null },
    preferences: { theme, defaultSort, language, lastLanguage: member?.lastLanguage ?? null },
    sessions: unwrap(await loadSessions(viewer)).map(({ browser, system, method, createdAt }) => ({
      browser,
      system,
      method,
      createdAt: iso(createdAt),
    })),
    passkeys: (await factorsOf(db, id)).passkeys.map(({ name, createdAt }) => ({ name, createdAt: iso(createdAt) })),
    savedCommentIds: await allSavedIds(db, id),
    mutedMemberIds: await idsMutedBy(db, id),
    posts: postsOf(id),
    comments: commentsOf(id),
    images: imagesOf(id),
    votes: inBatches<{ commentId: number }>((after) => votesAfter(db, id, after?.commentId ?? 0, VOTES_PER_BATCH)),
    flags: (await flagsBy(db, 'comment', id)).map(([commentId, reason]) => ({ commentId, reason })),
    postFlags: (await flagsBy(db, 'post', id)).map(([postId, reason]) => ({ postId, reason })),
  };
}

async function* postsOf(memberId: number): AsyncGenerator<object> {
  for (const id of await postIdsBy(reader(), memberId)) {
    const post = await findPost(reader(), id);
    if (!post) continue;
    const { title, body, createdAt, editedAt } = post;
    const status = post.status === 'published' && textStatusOf(post) !== 'visible' ? textStatusOf(post) : post.status;
    yield {
      id,
      status,
      title,
      body,
      tags: await tagsOfPost(reader(), id),
      createdAt: iso(createdAt),
      editedAt: iso(editedAt),
    };
  }
}

async function* commentsOf(memberId: number): AsyncGenerator<object> {
  const comments = inBatches<CommentRow>((after) => commentsAfter(reader(), memberId, after, TEXTS_PER_BATCH));
  for await (const { id, postId, parentId, status, body, createdAt, editedAt, revision } of comments) {
    const earlier = revision > 0 ? revisionsOf(id) : [];
    yield { id, postId, parentId, status, body, createdAt: iso(createdAt), editedAt: iso(editedAt), earlier };
  }
}

async function* revisionsOf(commentId: number): AsyncGenerator<object> {
  const revisions = inBatches<RevisionRow>((after) =>
    revisionsAfter(reader(), commentId, after?.revision ?? -1, TEXTS_PER_BATCH),
  );
  for await (const { writtenAt, body } of revisions) yield { writtenAt: iso(writtenAt), body };
}

async function* imagesOf(memberId: number): AsyncGenerator<object> {
  const images = inBatches<ImageRow>((after) => imagesAfter(reader(), memberId, after?.id ?? 0, IMAGES_PER_BATCH));
  for await (const { name, uploadedAt, data } of images) {
    yield { path: paths.image(name), uploadedAt: iso(uploadedAt), base64: data.toString('base64') };
  }
}

async function* inBatches<Row>(load: (after?: Row) => Promise<Row[]>): AsyncGenerator<Row> {
  for (let rows = await load(); rows.length > 0; rows = await load(rows.at(-1))) yield* rows;
}

function isStream(value: unknown): value is AsyncIterable<object> {
  return Symbol.asyncIterator in Object(value);
}

/** Like `JSON.stringify`, but a field may be a stream of objects, which becomes an array with one to a line. */
async function* json(object: object): AsyncGenerator<string> {
  if (!Object.values(object).some(isStream)) return yield JSON.stringify(object);
  let separator = '{';
  for (const [name, value] of Object.entries(object)) {
    yield `${separator}${JSON.stringify(name)}:${isStream(value) ? '[' : JSON.stringify(value)}`;
    separator = ',';
    if (!isStream(value)) continue;
    let lineStart = '\n';
    for await (const item of value) {
      yield lineStart;
      yield* json(item);
      lineStart = ',\n';
    }
    yield '\n]';
  }
  yield '}';
}

async function* inChunks(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let chunk = '';
  for await (const piece of pieces) {
    if ((chunk += piece).length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
    await yieldToEventLoop();
  }
  yield `${chunk}\n`;
}
