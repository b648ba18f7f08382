import type { CommentStatus } from '@/db/vocabulary';
import { count, postsAndComments } from '../core/count';
import { t } from '../core/language/translate';
import { paths } from '../core/urls/paths';

export type FormatName =
  | 'table'
  | 'thicket'
  | 'wordpress'
  | 'disqus'
  | 'blogger'
  | 'hackernews'
  | 'reddit'
  | 'isso'
  | 'waline'
  | 'twikoo'
  | 'commento'
  | 'remark42'
  | 'artalk'
  | 'github';

/** The systems that can be imported from, apart from generic tables. */
export const SYSTEM_NAMES = [
  'WordPress',
  'Blogger',
  'Disqus',
  'Isso',
  'Waline',
  'Valine',
  'Twikoo',
  'Commento',
  'Comentario',
  'Remark42',
  'Artalk',
  'Utterances',
  'Giscus',
  'Hacker News',
  'Reddit',
  'Thicket',
];

export const SYSTEMS = new Intl.ListFormat('en-GB').format(SYSTEM_NAMES);

/** In a dry run, a post that does not exist yet has neither id nor path. */
export interface SummaryPost {
  id: number | null;
  title: string;
  path: string | null;
}

/** A comment as a dry run shows it. */
export interface Example {
  author: string | null;
  createdAt: number | null;
  status: CommentStatus;
  /** Sanitised. A long text is shortened. */
  html: string;
  /** `url` may be only a path. */
  page: { title: string; url: string | null };
  /** Null at the top level. */
  parent: { author: string | null; excerpt: string } | null;
}

/** `read = added + existing + skipped`, and `status` counts the added comments. */
export interface Summary {
  format: FormatName;
  posts: SummaryPost[];
  read: number;
  added: number;
  existing: number;
  skipped: number;
  status: Record<CommentStatus, number>;
  maxDepth: number;
  warnings: string[];
  /** Only in a dry run. */
  examples?: Example[];
  /** The id for undoing the import. Missing if nothing was added. */
  importId?: number;
}

/** Reading counts bytes, and writing counts comments. */
export interface Progress {
  step: 'reading' | 'writing';
  done: number;
  total: number;
}

export function noComments(): Summary['status'] {
  return { visible: 0, pending: 0, spam: 0, deleted: 0 };
}

export function summaryPost(id: number | undefined, title: string): SummaryPost {
  return { id: id ?? null, title, path: id ? paths.post(id) : null };
}

export function describeProgress({ step, done, total }: Progress): string {
  if (step === 'reading')
    return t('Reading the file: {percent, number}%', { percent: Math.floor((100 * done) / Math.max(total, 1)) });
  return t('Writing: {done, number} of {total, plural, one {# comment} other {# comments}}', { done, total });
}

/** The figures of a summary, as English sentences. */
export function describeSummary(summary: Omit<Summary, 'posts'>, isDryRun: boolean): string[] {
  const { format, read, added, existing, skipped, status, maxDepth } = summary;
  const figure = (number: number): string => number.toLocaleString('en');
  const kinds = Object.entries(status).flatMap(([name, number]) => (number > 0 ? `${figure(number)} ${name}` : []));
  return [
    `Read ${count(read, 'comment')} in the ${format} format${maxDepth > 0 ? `, ${count(maxDepth, 'level')} deep` : ''}.`,
    `${isDryRun ? 'Would add' : 'Added'} ${figure(added)}${added > 0 ? ` (${kinds.join(', ')})` : ''}. ` +
      `Already here: ${figure(existing)}. Skipped: ${figure(skipped)}.`,
  ];
}

export function describeUndo(commentCount: number, postCount: number, keptPostCount: number): string {
  if (commentCount + postCount + keptPostCount === 0)
    return t('The import is undone. Nothing of it was left to remove.');
  const removed = t('The import is undone: removed {postsAndComments}.', {
    postsAndComments: postsAndComments(postCount, commentCount),
  });
  if (keptPostCount === 0) return removed;
  const kept = t(
    'Kept {count, plural, one {# post} other {# posts}} with edits or comments that did not come from this import.',
    { count: keptPostCount },
  );
  return `${removed} ${kept}`;
}
