// Blogger's two Atom exports: the feed.atom of Google Takeout, and the older backup, which its public feeds resemble.
import { escapeUTF8 } from 'entities';
import type { CommentStatus } from '@/db/vocabulary';
import { NO_DATE, quoted } from '../import-warnings';
import { parseTime } from '../parsing/dates';
import type { Input } from '../parsing/input';
import { childText, readXml, startsLikeXml, type XmlElement } from '../parsing/xml';
import { titleFromPath } from '@/lib/core/urls/url-key';
import { refuse } from '@/lib/core/use-case';
import type { Format, ImportedComment, ImportedPost, ImportRecord } from '../records/format';
import { pageIn } from '../records/page-names';
import { addLinks, addParagraphs } from '../records/paragraphs';
import { digest } from '@/lib/core/runtime/token';

const SHAPE = {
  records: ['feed/entry', 'entry/link', 'entry/category', 'entry/extendedProperty'],
  html: ['content', 'summary'],
  ignoresPrefixes: true,
};
const MARKS = /tag:blogger\.com,1999|schemas\.google\.com\/blogger\/20|<(\w+:)?generator[^>]*>\s*Blogger/;
const STATUSES: [RegExp, CommentStatus][] = [
  [/^LIVE$/, 'visible'],
  [/SPAM/, 'spam'],
  [/GHOSTED|TRASHED|DELETED|REMOVED|EMPTIED/, 'deleted'],
  [/PENDING|MODERAT|DRAFT/, 'pending'],
];

/** An entry and its repeatable children: links, categories and extended properties. */
interface Entry {
  element: XmlElement;
  parts: XmlElement[];
}

export const blogger: Format = {
  name: 'blogger',
  idsAreUniqueIn: 'world',
  recognises: ({ head }) => startsLikeXml(head) && /<(\w+:)?feed[\s>]/.test(head) && MARKS.test(head),
  read,
};

async function* read(input: Input): AsyncGenerator<ImportRecord> {
  /** A feed of comments has no posts, but each comment names its page. */
  const namedPosts = input.scratch.newMap<ImportedPost>();
  const seen = { posts: 0, comments: 0, pageless: 0 };
  const parts: XmlElement[] = [];
  let feed: XmlElement | undefined;

  for await (const element of readXml(input, SHAPE)) {
    if (element.name !== 'entry') {
      parts.push(element);
      continue;
    }
    feed = element.parent;
    const entry = { element, parts: parts.splice(0) };
    const kind = kindOf(entry);
    if (kind === 'post' || kind === 'page') {
      seen.posts++;
      yield postOf(entry, input);
    } else if (kind === 'comment') {
      const comment = commentOf(entry, input);
      const url = pageIn(element.children.get('in-reply-to')?.attributes.href);
      if (url) namedPosts.set(comment.postId, pagePost(comment.postId, url));
      else seen.pageless++;
      seen.comments++;
      yield comment;
    }
  }
  if (seen.posts === 0 && seen.pageless > 0 && seen.pageless === seen.comments) {
    const advice =
      'In Takeout, the blog is in Blogger/Blogs/NAME/feed.atom, and Blogger/Comments holds what you wrote anywhere';
    refuse('invalid', `The file has Blogger’s comments without their posts. ${advice}.`);
  }
  const total = Number(childText(feed, 'totalResults'));
  if (seen.posts === 0 && total > seen.comments)
    input.warnings.add(`The file is one page of a feed, with ${seen.comments} of its ${total} comments`);
  yield* namedPosts.values();
}

function attributesOf({ parts }: Entry, name: string): Record<string, string>[] {
  return parts.filter((part) => part.name === name).map(({ attributes }) => attributes);
}

function linkOf(entry: Entry, rel: string): string | undefined {
  return attributesOf(entry, 'link').find((link) => link.rel === rel)?.href;
}

/** Besides posts, pages and comments, the older backup holds the template and the settings. */
function kindOf(entry: Entry): string {
  const terms = attributesOf(entry, 'category').map(({ term = '' }) => /^http.*\/kind#(\w+)$/.exec(term)?.[1]);
  const named = childText(entry.element, 'type')?.toLowerCase() ?? terms.find(Boolean);
  return named ?? (entry.element.children.has('in-reply-to') ? 'comment' : 'post');
}

/** Blogger's ids are globally unique. A converter's, such as "post-3", are unique only within their feed. */
function globalId(id: string | undefined, { parent: feed }: XmlElement): string | undefined {
  if (!id) return undefined;
  const own = /^tag:blogger\.com,1999:blog-(\d+)\.(?:post|page)-(\d+)$/.exec(id.trim());
  return own ? `${own[1]}-${own[2]}` : digest([childText(feed, 'id'), childText(feed, 'title'), id.trim()]);
}

function htmlOf({ children }: XmlElement): string {
  const { text = '', attributes = {} } = children.get('content') ?? children.get('summary') ?? {};
  return attributes.type === 'text' ? escapeUTF8(text) : text;
}

function bylineOf(element: XmlElement): Pick<ImportedComment, 'author' | 'createdAt'> {
  return {
    author: childText(element.children.get('author'), 'name'),
    createdAt: parseTime(childText(element, 'published') ?? childText(element, 'created')),
  };
}

function isDraft(element: XmlElement): boolean {
  return childText(element.children.get('control'), 'draft')?.toLowerCase() === 'yes';
}

function pagePost(id: string, url: string): ImportedPost {
  return { kind: 'post', id, url, title: titleFromPath(url), format: 'html', body: '', mayJoin: true };
}

function postOf(entry: Entry, { warnings }: Input): ImportedPost {
  const { element } = entry;
  const status = childText(element, 'status')?.toUpperCase() ?? 'LIVE';
  const isTrashed = status.includes('TRASHED') || childText(element, 'trashed') !== undefined;
  const isPublic = status === 'LIVE' && !isTrashed && !isDraft(element);
  const url = pageIn(childText(element, 'filename') ?? linkOf(entry, 'alternate'));
  const title = childText(element, 'title') ?? (url ? titleFromPath(url) : '');
  if (isPublic && !url) warnings.add('The file gives no path for a post, so no embed will find it', quoted(title));
  const html = htmlOf(element);
  return {
    kind: 'post',
    id: globalId(childText(element, 'id'), element) ?? digest([title, html]),
    title,
    url,
    tags: attributesOf(entry, 'category').flatMap(({ term, scheme }) =>
      scheme?.endsWith('#kind') ? [] : (term ?? []),
    ),
    ...bylineOf(element),
    format: 'html',
    body: /<(p|div|br)\b/i.test(html) ? html : addParagraphs(html),
    isDraft: !isPublic,
    standsAlone: !isTrashed,
  };
}

function commentOf(entry: Entry, { warnings }: Input): ImportedComment {
  const { element } = entry;
  const where = `line ${element.line}`;
  const byline = bylineOf(element);
  if (byline.createdAt === undefined) warnings.add(NO_DATE, where);

  const id = childText(element, 'id');
  // The older backup links to the parent's own feed entry, whose URL ends in the number that its id ends in.
  const number = /\/comments\/default\/(\d+)/.exec(linkOf(entry, 'related') ?? '')?.[1];
  const parent = childText(element, 'inReplyTo') ?? (number && id?.replace(/\d+$/, number));
  const post = childText(element, 'parent') ?? element.children.get('in-reply-to')?.attributes.ref;

  // The text of a removed comment is only Blogger's notice of removal.
  const isRemoved = attributesOf(entry, 'extendedProperty').some(({ name }) => name === 'blogger.contentRemoved');
  const word = childText(element, 'status')?.toUpperCase() ?? (isDraft(element) ? 'DRAFT' : 'LIVE');
  const status = STATUSES.find(([pattern]) => pattern.test(word))?.[1];
  if (!status) warnings.add('A status is unknown, so its comment waits for a moderator', `${quoted(word)} at ${where}`);
  const body = isRemoved ? '' : addParagraphs(addLinks(htmlOf(element)));
  return {
    kind: 'comment',
    id: globalId(id, element) ?? digest([post, byline, body]),
    postId: globalId(post, element) ?? '',
    parentId: globalId(parent, element),
    ...byline,
    status: status !== 'spam' && (isRemoved || childText(element, 'trashed')) ? 'deleted' : (status ?? 'pending'),
    format: 'html',
    body,
  };
}
