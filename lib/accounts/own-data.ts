// Streams everything that a member wrote, unless it has been erased, as one JSON document.
import type { CommentRow, RevisionRow } from '@/db/queries/comments/comments';
import { reader } from '@/db/engine/connection';
import { factorsOf } from '@/db/queries/accounts/factors';
import { imagesAfter, type ImageRow } from '@/db/queries/site/images';
import { findMember } from '@/db/queries/accounts/members';
import { commentsAfter, inBatches, registeredLists, revisionsAfter } from '@/db/queries/accounts/own-data';
import { findPost, postIdsBy } from '@/db/queries/posts/posts';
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
const CHUNK_LENGTH = 65_536;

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
  const { idLists, rowLists } = await registeredLists(db, id);
  return {
    member: { id, name, email: (member && recipientOf(member)) ?? null, role, createdAt },
    profile: { avatar: avatar && paths.image(avatar), bio: member?.bio ?? null, website: member?.website ?? null },
    preferences: { theme, defaultSort, language, lastLanguage: member?.lastLanguage ?? null },
    sessions: unwrap(await loadSessions(viewer)).map(({ browser, system, method, createdAt }) => ({
      browser,
      system,
      method,
      createdAt,
    })),
    passkeys: (await factorsOf(db, id)).passkeys.map(({ name, createdAt }) => ({ name, createdAt })),
    ...idLists,
    posts: postsOf(id),
    comments: commentsOf(id),
    images: imagesOf(id),
    ...rowLists,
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
      createdAt,
      editedAt,
    };
  }
}

async function* commentsOf(memberId: number): AsyncGenerator<object> {
  const comments = inBatches<CommentRow>((after) => commentsAfter(reader(), memberId, after, TEXTS_PER_BATCH));
  for await (const { id, postId, parentId, status, body, createdAt, editedAt, revision } of comments) {
    const earlier = revision > 0 ? revisionsOf(id) : [];
    yield { id, postId, parentId, status, body, createdAt, editedAt, earlier };
  }
}

async function* revisionsOf(commentId: number): AsyncGenerator<object> {
  const revisions = inBatches<RevisionRow>((after) =>
    revisionsAfter(reader(), commentId, after?.revision ?? -1, TEXTS_PER_BATCH),
  );
  for await (const { writtenAt, body } of revisions) yield { writtenAt, body };
}

async function* imagesOf(memberId: number): AsyncGenerator<object> {
  const images = inBatches<ImageRow>((after) => imagesAfter(reader(), memberId, after?.id ?? 0, IMAGES_PER_BATCH));
  for await (const { name, uploadedAt, data } of images) {
    yield { path: paths.image(name), uploadedAt, base64: data.toString('base64') };
  }
}

/** A replacer for `JSON.stringify`. A field such as `createdAt` is a time, and is written in ISO 8601. */
function isoTimes(name: string, value: unknown): unknown {
  if (!name.endsWith('At')) return value;
  return value ? new Date(value as number).toISOString() : null;
}

function isStream(value: unknown): value is AsyncIterable<object> {
  return Symbol.asyncIterator in Object(value);
}

/** Like `JSON.stringify`, but a field may be a stream of objects, which becomes an array with one per line. */
async function* json(object: object): AsyncGenerator<string> {
  if (!Object.values(object).some(isStream)) return yield JSON.stringify(object, isoTimes);
  let separator = '{';
  for (const [name, value] of Object.entries(object)) {
    yield separator + (isStream(value) ? `"${name}":[` : JSON.stringify({ [name]: value }, isoTimes).slice(1, -1));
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
