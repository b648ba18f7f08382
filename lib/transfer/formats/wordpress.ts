// WordPress eXtended RSS, 1.0 to 1.2. Elements are matched by prefix, because the namespace's URL has varied.
import type { CommentStatus } from '@/db/vocabulary';
import type { Warnings } from '../import-warnings';
import { parseTime } from '../parsing/dates';
import type { Input } from '../parsing/input';
import { dataOf, meansTopLevel } from '../parsing/values';
import { childText, readXml, startsLikeXml, type XmlElement } from '../parsing/xml';
import { urlKey, webUrl } from '@/lib/core/urls/url-key';
import { whySkipped } from '../records/comment-types';
import type { Format, ImportedPost, ImportRecord } from '../records/format';
import { addLinks, addParagraphs } from '../records/paragraphs';
import { expandShortcodes } from '../records/shortcodes';
import { digest } from '@/lib/core/runtime/token';

const SHAPE = {
  records: ['channel/wp:author', 'channel/item', 'item/wp:comment', 'item/category'],
  html: ['title', 'content:encoded', 'wp:comment_content'],
};

const STATUSES = new Map<string, CommentStatus>([
  ['1', 'visible'],
  ['true', 'visible'],
  ['approve', 'visible'],
  ['approved', 'visible'],
  ['spam', 'spam'],
  ['trash', 'deleted'],
  ['post-trashed', 'deleted'],
]);

/** `<category>` also holds menus and post formats. Version 1.0 says `tag`, and gives a category no domain. */
const TAXONOMIES = ['category', 'post_tag', 'tag'];

export const wordpress: Format = {
  name: 'wordpress',
  idsAreUniqueIn: 'post',
  recognises: ({ head }) => startsLikeXml(head) && /<rss\b/.test(head) && /xmlns:wp\s*=|<wp:/.test(head),
  read,
};

async function* read(input: Input): AsyncGenerator<ImportRecord> {
  const authors = new Map<string | undefined, string | undefined>();
  const waiting: XmlElement[] = [];
  /** The tags of the current item. */
  const tags: string[] = [];
  const idOf = itemIds(input.warnings);
  const isPublic = new Map<string | undefined, boolean>();
  /** Items that take their status from a parent, which may come later in the file. */
  const inheriting: [post: ImportedPost, parentId: string | undefined][] = [];

  for await (const element of readXml(input, SHAPE)) {
    if (element.name === 'wp:author') {
      authors.set(childText(element, 'wp:author_login'), childText(element, 'wp:author_display_name'));
      continue;
    }
    if (element.name === 'category') {
      if (TAXONOMIES.includes(element.attributes.domain ?? 'category')) tags.push(element.text);
      continue;
    }
    const isItem = element.name === 'item';
    const item = isItem ? element : (element.parent as XmlElement);
    if (!isItem) waiting.push(element);
    // Comments are buffered until their item's id has been read, because their `postId` depends on it.
    if (isItem || childText(item, 'wp:post_id')) {
      for (const comment of waiting.splice(0)) yield commentOf(comment, idOf(item), input);
    }
    if (isItem) {
      yield { kind: 'site', name: siteOf(item) };
      const post = { ...postOf(item, idOf(item), authorOf(item, authors), input), tags: tags.splice(0) };
      const parentId = childText(item, 'wp:post_parent');
      if (statusOf(item) === 'inherit' && Number(parentId) > 0) inheriting.push([post, parentId]);
      else {
        isPublic.set(childText(item, 'wp:post_id'), !post.isDraft);
        yield post;
      }
    }
  }
  // Like WordPress, this takes an attachment without a parent to be public.
  for (const [post, parentId] of inheriting)
    yield { ...post, isDraft: post.isDraft || isPublic.get(parentId) === false };
}

function statusOf(item: XmlElement): string {
  return childText(item, 'wp:status')?.toLowerCase() ?? 'publish';
}

function blogUrlOf(item: XmlElement): string | undefined {
  return childText(item.parent, 'wp:base_blog_url') ?? childText(item.parent, 'link');
}

function siteOf(item: XmlElement): string {
  const url = blogUrlOf(item);
  if (url) return urlKey(url) ?? url;
  return `${urlKey(childText(item, 'link') ?? '')?.split(/[/?]/)[0]} ${childText(item.parent, 'title')}`;
}

/** Gives each item of a file a unique id. Converters may reuse an id, so URL and title tell such items apart. */
function itemIds(warnings: Warnings): (item: XmlElement) => string {
  const owners = new Map<string, string>();
  const named = new WeakMap<XmlElement, string>();
  return (item) => {
    const known = named.get(item);
    if (known !== undefined) return known;
    const names = ['wp:post_id', 'dsq:thread_identifier', 'guid', 'link', 'title'];
    const given = names.map((name) => childText(item, name)).find(Boolean) ?? '';
    const owner = digest([childText(item, 'link') ?? childText(item, 'title')]);
    if (!owners.has(given)) owners.set(given, owner);
    const id = owners.get(given) === owner ? given : `${given}-${owner}`;
    if (id !== given) warnings.add('Different posts have one id, and were kept apart', `line ${item.line}`);
    named.set(item, id);
    return id;
  };
}

/** Squarespace writes only the path. */
function urlOf(item: XmlElement): string | undefined {
  const [link, blog] = [childText(item, 'link'), webUrl(blogUrlOf(item))];
  return link?.startsWith('/') && blog && URL.canParse(link, blog) ? new URL(link, blog).href : link;
}

/** A login that is an email must not be published. */
function authorOf(item: XmlElement, authors: Map<string | undefined, string | undefined>): string | undefined {
  const login = childText(item, 'dc:creator');
  return ((login && authors.get(login)) ?? login)?.replace(/^([^\s@]+)@[^\s@]+\.\w+$/, '$1');
}

/** Falls back to the local date, because drafts and some converters' comments have a GMT date of all zeros. */
function timeOf(element: XmlElement, field: string, { options }: Input): [time: number | undefined, isExact: boolean] {
  const exact = parseTime(childText(element, `${field}_gmt`));
  return [exact ?? parseTime(childText(element, field), { timeZone: options.timeZone }), exact !== undefined];
}

function postOf(item: XmlElement, id: string, author: string | undefined, input: Input): ImportedPost {
  const status = statusOf(item);
  const type = childText(item, 'wp:post_type') ?? 'post';
  return {
    kind: 'post',
    id,
    title: childText(item, 'title')?.replace(/<\/?(a|b|br|code|em|i|span|strong|su[bp])\b[^<>]*>/gi, '') ?? '',
    url: urlOf(item),
    embedKey: childText(item, 'dsq:thread_identifier'),
    author,
    createdAt: timeOf(item, 'wp:post_date', input)[0] ?? parseTime(childText(item, 'pubDate')),
    format: 'html',
    body: addParagraphs(expandShortcodes(childText(item, 'content:encoded') ?? '')),
    isDraft:
      !['publish', 'published', 'inherit', 'static'].includes(status) ||
      childText(item, 'wp:post_password') !== undefined,
    isClosed: childText(item, 'wp:comment_status') === 'closed',
    standsAlone: ['post', 'page'].includes(type) && !['trash', 'auto-draft'].includes(status),
  };
}

function commentOf(element: XmlElement, postId: string, input: Input): ImportRecord {
  const field = (name: string): string | undefined => childText(element, `wp:comment_${name}`);
  const example = `line ${element.line}`;
  const why = whySkipped(field('type'));
  if (why) return { kind: 'skipped', why, example };

  const [createdAt, isExact] = timeOf(element, 'wp:comment_date', input);
  if (!isExact) {
    const used = createdAt
      ? `its local date was read as ${input.options.timeZone ?? 'UTC'}`
      : "it has its parent's or its post's";
    input.warnings.add(`A comment has no valid GMT date, so ${used}`, example);
  }
  // Converters write a missing value as their programming language does, such as "None" or "null".
  const [id, parentId] = ['id', 'parent']
    .map((name) => dataOf(field(name)))
    .map((id) => (id && meansTopLevel(id) ? undefined : id));
  return {
    kind: 'comment',
    id: id ?? digest([field('author'), createdAt, field('content')]),
    postId,
    parentId,
    author: field('author'),
    createdAt,
    status: STATUSES.get(field('approved')?.toLowerCase() ?? '1') ?? 'pending',
    format: 'html',
    body: addParagraphs(addLinks(field('content') ?? '')),
  };
}
