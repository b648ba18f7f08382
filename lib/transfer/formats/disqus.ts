// Disqus's XML export. What it calls a thread is a post here, and what it calls a post is a comment.
import type { CommentStatus } from '@/db/vocabulary';
import { NO_DATE } from '../import-warnings';
import { parseTime } from '../parsing/dates';
import type { Input } from '../parsing/input';
import { childText, readXml, startsLikeXml, type XmlElement } from '../parsing/xml';
import { urlKey } from '@/lib/core/urls/url-key';
import type { Format, ImportedComment, ImportedPost, ImportRecord, Written } from '../records/format';
import { addParagraphs } from '../records/paragraphs';
import { digest } from '@/lib/core/runtime/token';

const SHAPE = { records: ['disqus/thread', 'disqus/post'], html: ['message'] };

export const disqus: Format = {
  name: 'disqus',
  idsAreUniqueIn: 'site',
  recognises: ({ head }) => startsLikeXml(head) && /<disqus[\s>]/.test(head) && !/<rss[\s>][^]*<disqus/.test(head),
  read,
};

async function* read(input: Input): AsyncGenerator<ImportRecord> {
  for await (const element of readXml(input, SHAPE)) {
    const forum = childText(element, 'forum');
    if (forum) yield { kind: 'site', name: forum };
    yield element.name === 'thread' ? postOf(element) : commentOf(element, input);
  }
}

/** Disqus's own numeric id. A file that another tool wrote has the site's identifier instead. */
function idOf(element: XmlElement | undefined): string | undefined {
  return element?.attributes['dsq:id']?.trim() || childText(element, 'id') || element?.text.trim() || undefined;
}

function isTrue(element: XmlElement, flag: string): boolean {
  return /^(true|1)$/i.test(childText(element, flag) ?? '');
}

function written(element: XmlElement): Written {
  const author = element.children.get('author');
  const message = childText(element, 'message') ?? '';
  return {
    author: childText(author, 'name') ?? childText(author, 'username'),
    createdAt: parseTime(childText(element, 'createdAt')),
    format: 'html',
    // Old exports have bare line ends.
    body: /<(p|br)\b/i.test(message) ? message : addParagraphs(message),
  };
}

function postOf(thread: XmlElement): ImportedPost {
  const url = childText(thread, 'link');
  const isDraft = isTrue(thread, 'isDeleted');
  return {
    kind: 'post',
    id: idOf(thread) ?? '',
    // Merging a deleted thread would publish its comments.
    key: isDraft ? undefined : urlKey(url ?? ''),
    title: childText(thread, 'title') ?? '',
    url,
    embedKey: childText(thread, 'id'),
    isDraft,
    isClosed: isTrue(thread, 'isClosed'),
    ...written(thread),
  };
}

function commentOf(post: XmlElement, { warnings }: Input): ImportedComment {
  const content = written(post);
  if (content.createdAt === undefined) {
    warnings.add(NO_DATE, `line ${post.line}`);
  }
  return {
    kind: 'comment',
    id: idOf(post) ?? digest([content]),
    postId: idOf(post.children.get('thread')) ?? '',
    parentId: idOf(post.children.get('parent')),
    status: statusOf(post),
    ...content,
  };
}

function statusOf(post: XmlElement): CommentStatus {
  if (isTrue(post, 'isSpam')) return 'spam';
  if (isTrue(post, 'isDeleted')) return 'deleted';
  return childText(post, 'isApproved') && !isTrue(post, 'isApproved') ? 'pending' : 'visible';
}
