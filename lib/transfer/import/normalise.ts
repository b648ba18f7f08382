// Normalises an imported record and truncates it to the site's limits.
import { decodeHTMLStrict } from 'entities';
import { count } from '@/lib/core/count';
import type { ImportedComment, ImportedPost } from '../records/format';
import {
  MAX_IMPORTED_COMMENT_LENGTH,
  MAX_IMPORTED_TAGS_PER_POST,
  MAX_POST_LENGTH,
  MAX_TAG_LENGTH,
  MAX_TITLE_LENGTH,
} from '@/lib/core/limits';
import type { Input } from '../parsing/input';
import { webPath, webUrl } from '@/lib/core/urls/url-key';
import { tagName } from '@/lib/posts/tags/names';
import { characterCount, oneLine, storable } from '@/lib/core/input';
import { quoted, type Warnings } from '../import-warnings';

/** More than a member's name may have, because other sites allowed more. */
const IMPORTED_NAME_LENGTH = 250;
const MAX_SCORE = 1_000_000_000;
const ONLY_KEY = 'A page has a key and no path, so its embed needs data-key. If the key is a slug, use --site-url';

/** Exports often escape a name or a title twice, and some drop the semicolon after a number. */
function decodedLine(text = ''): string {
  const decode = (escaped: string): string => decodeHTMLStrict(escaped.replace(/&#\d{2,7}(?![\d;])/g, '$&;'));
  const decoded = text.includes('&') ? decode(decode(text)) : text;
  return oneLine(decoded.replace(/[\0\u202a-\u202e\u2066-\u2069]/g, ''));
}

function within(text: string, maxLength: number, what: string, id: string, warnings: Warnings): string {
  if (text.length <= maxLength || characterCount(text) <= maxLength) return text;
  warnings.add(`A ${what} was cut to the limit of ${count(maxLength, 'character')}`, `id ${quoted(id)}`);
  return `${Array.from(text.slice(0, 2 * maxLength))
    .slice(0, maxLength - 1)
    .join('')}…`;
}

function authorOf({ author, id }: ImportedPost | ImportedComment, warnings: Warnings): string | undefined {
  return within(decodedLine(author), IMPORTED_NAME_LENGTH, 'name', id, warnings) || undefined;
}

function tagsOf({ tags = [], id }: ImportedPost, warnings: Warnings): string[] {
  const names = tags.map((tag) =>
    tagName(within(tagName(decodedLine(tag)), MAX_TAG_LENGTH, 'tag', id, warnings).replace(/…$/, '')),
  );
  const distinct = [...new Set(names)].filter(Boolean);
  if (distinct.length > MAX_IMPORTED_TAGS_PER_POST)
    warnings.add(
      `A post has more than ${MAX_IMPORTED_TAGS_PER_POST} tags, and the rest were left out`,
      `id ${quoted(id)}`,
    );
  return distinct.slice(0, MAX_IMPORTED_TAGS_PER_POST);
}

/** Joins a path to the site's URL. A blog's subfolder is added only if the path lacks it. */
export function urlOnSite(path: string, siteUrl: string): string {
  const { origin, pathname } = new URL(siteUrl);
  const folder = pathname.replace(/\/+$/, '');
  return origin + (`${path}/`.startsWith(`${folder}/`) ? '' : folder) + path;
}

export function normalisePost(
  post: ImportedPost,
  { warnings, options }: Pick<Input, 'warnings' | 'options'>,
): ImportedPost {
  const slug =
    post.hasOnlyKey && options.siteUrl && /^\S+$/.test(post.embedKey ?? '') ? `/${post.embedKey}` : undefined;
  const path = webPath(post.url?.startsWith('/') ? post.url : slug);
  if (post.hasOnlyKey && !path) warnings.add(ONLY_KEY, quoted(post.embedKey ?? ''));
  const url = path && options.siteUrl ? urlOnSite(path, options.siteUrl) : (path ?? webUrl(post.url));
  return {
    ...post,
    url,
    isFoundByPath: post.isFoundByPath && !(path && options.siteUrl),
    title: within(decodedLine(post.title) || url || 'Untitled', MAX_TITLE_LENGTH, 'title', post.id, warnings),
    author: authorOf(post, warnings),
    tags: tagsOf(post, warnings),
    embedKey: oneLine(post.embedKey ?? '') || undefined,
    body: within(storable(post.body).trimEnd(), MAX_POST_LENGTH, 'post', post.id, warnings),
  };
}

export function normaliseComment(comment: ImportedComment, warnings: Warnings): ImportedComment {
  const body = storable(comment.body).trimEnd().replace(/^\n+/, '');
  if (body === '' && comment.status === 'visible')
    warnings.add('A comment has no text, and will show empty', `id ${quoted(comment.id)}`);
  return {
    ...comment,
    author: authorOf(comment, warnings),
    body: within(body, MAX_IMPORTED_COMMENT_LENGTH, 'comment', comment.id, warnings),
    score: Math.round(Math.max(-MAX_SCORE, Math.min(comment.score || 0, MAX_SCORE))),
  };
}

export function withTag(post: ImportedPost, name: string, warnings: Warnings): ImportedPost {
  return { ...post, tags: tagsOf({ ...post, tags: [...(post.tags ?? []), name] }, warnings) };
}
