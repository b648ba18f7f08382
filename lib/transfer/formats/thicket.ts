// Reads Thicket's own export for a site that already has content. Only posts, comments, tags and images are imported.
import { findComment, type CommentRow } from '@/db/queries/comments/comments';
import { reader } from '@/db/engine/connection';
import { LONG_AGO } from '@/db/queries/moderation/erase';
import type { MemberRow } from '@/db/queries/accounts/members';
import { findPostHead, type PostRow } from '@/db/queries/posts/posts';
import { commentIdsByKey, postIdByKey } from '@/db/queries/transfer/imported';
import { hasTwin, SAMPLE_KEY } from '@/db/queries/transfer/whole-site';
import { EXPORTED_KEY, type PostStatus } from '@/db/vocabulary';
import { readExport } from '../export/read-export';
import type { Input } from '../parsing/input';
import { paths } from '@/lib/core/urls/paths';
import { isTextPublic } from '@/lib/access/visibility';
import { isPathKey } from '@/lib/core/urls/url-key';
import type { Format, ImportedComment, ImportedPost, ImportRecord } from '../records/format';

const STAYS_PUBLIC =
  'Something that is hidden in the export is public here already. An import changes nothing that is here, so hide it yourself';

export const thicket: Format = {
  name: 'thicket',
  idsAreUniqueIn: 'world',
  // An export that a tool has reformatted must fail its checksum, rather than be published row by row as a table.
  recognises: ({ head }) => /^[[\s]*\{[^{}]{0,40}"format"\s*:\s*"thicket"/.test(head),
  read,
};

/**
 * A pending post may hide only its author's comments, and an imported post has no author. So one with comments is
 * published, while its text and each comment are held separately.
 */
function stateOf(post: PostRow, hasComments: boolean): ImportedPost['state'] {
  const { status, removedAt, heldAt, holdReason, textRemovedAt, erasedAt, url, urlKey } = post;
  const state = { removedAt, heldAt, holdReason, textRemovedAt, erasedAt };
  // An erased post has no URL, so its embed finds it by `urlKey` alone.
  return {
    ...state,
    status: hasComments && status === 'pending' ? 'published' : status,
    ...(url === null && { urlKey }),
  };
}

async function postIdsWithComments(text: Input['text']): Promise<Set<number>> {
  const ids = new Set<number>();
  for await (const { table, row } of readExport(text()))
    if (table.name === 'comments') ids.add((row as CommentRow).postId);
  return ids;
}

/** `thread` is the status of the comment's post, unless that is published. */
function statusOf(
  { status, removedAt }: CommentRow,
  thread?: PostStatus,
): Pick<ImportedComment, 'status' | 'statusInPublicThread'> & Partial<ImportedComment> {
  // The source site had marked the comment for erasure.
  if (removedAt === LONG_AGO) return { status, body: '', author: undefined, referents: undefined };
  if (status !== 'visible' || !thread) return { status };
  if (thread === 'pending') return { status: 'pending' };
  return { status, statusInPublicThread: thread === 'deleted' ? 'deleted' : 'pending' };
}

/** Returns the path of the post or comment if it is already public on this site. */
async function publicCopy(
  kind: 'posts' | 'comments',
  siteId: number | undefined,
  key: string,
): Promise<string | undefined> {
  if (kind === 'posts') {
    const post = await findPostHead(reader(), siteId ?? (await postIdByKey(reader(), key)) ?? 0);
    return post && isTextPublic(post) ? paths.post(post.id) : undefined;
  }
  const id = siteId ?? (await commentIdsByKey(reader(), [key])).get(key);
  const comment = id ? await findComment(reader(), id) : undefined;
  if (comment?.status !== 'visible') return undefined;
  return (await findPostHead(reader(), comment.postId))?.status === 'published' ? paths.comment(comment.id) : undefined;
}

async function* read({ text, warnings }: Input): AsyncGenerator<ImportRecord> {
  const names = new Map<number | null, string>();
  const hiddenThreads = new Map<number, PostStatus>();
  let isAnyNew = false;
  let withComments: Set<number> | undefined;

  /** The id together with the time in milliseconds makes a key that is unique across sites. */
  async function written(
    kind: 'posts' | 'comments',
    row: PostRow | CommentRow,
  ): Promise<Omit<ImportedComment, 'kind' | 'postId' | 'status'>> {
    const { id, createdAt, importKey, format, body } = row;
    const siteId = (await hasTwin(reader(), kind, id, createdAt)) ? id : undefined;
    isAnyNew ||= !siteId;
    const key = importKey && !importKey.startsWith(SAMPLE_KEY) ? importKey : `${EXPORTED_KEY}${id}/${createdAt}`;
    const isHidden = 'title' in row ? !isTextPublic(row) : row.status !== 'visible' || hiddenThreads.has(row.postId);
    const publicPath = isHidden && (await publicCopy(kind, siteId, key));
    if (publicPath) warnings.add(STAYS_PUBLIC, publicPath);
    return {
      ...{ id: String(id), siteId, createdAt, format, body },
      importKey: key,
      // The ids of mentioned members mean nothing on this site.
      referents: row.referents?.images && { images: row.referents.images },
      author: names.get(row.authorId) ?? row.authorName ?? undefined,
      editedAt: row.editedAt ?? undefined,
    };
  }

  for await (const { table, row } of readExport(text())) {
    if (table.name === 'members') {
      const { id, name, deletedAt } = row as MemberRow;
      if (!deletedAt) names.set(id, name);
    } else if (table.name === 'posts') {
      const post = row as PostRow;
      if (post.status !== 'published') hiddenThreads.set(post.id, post.status);
      if (post.status === 'pending') withComments ??= await postIdsWithComments(text);
      yield {
        kind: 'post',
        ...(await written('posts', post)),
        title: post.title,
        url: post.url ?? undefined,
        isFoundByPath: isPathKey(post.urlKey ?? ''),
        embedKey: post.embedKey ?? undefined,
        state: stateOf(post, withComments?.has(post.id) ?? false),
        isClosed: Boolean(post.lockedAt),
        standsAlone: post.status !== 'deleted',
      };
    } else if (table.name === 'post_tags') {
      yield { kind: 'tag', postId: String(row.postId), name: String(row.tag) };
    } else if (table.name === 'comments') {
      const comment = row as CommentRow;
      yield {
        kind: 'comment',
        ...(await written('comments', comment)),
        postId: String(comment.postId),
        parentId: comment.parentId?.toString(),
        ...statusOf(comment, hiddenThreads.get(comment.postId)),
        isPinned: Boolean(comment.pinnedAt),
        score: comment.baseScore + comment.ups - comment.downs,
      };
    }
  }
  if (!isAnyNew) return;
  warnings.add(
    'This site is not empty, so only posts and comments were imported, with new ids and their authors as plain ' +
      'names. To keep ids, members, votes, the log and the settings, import into an empty site',
  );
}
