import type { PostRow } from '@/db/queries/posts/posts';
import { t } from '@/lib/core/language/translate';
import { MAX_PAGE_DEPTH } from '@/lib/core/limits';
import { escapeMarkdown } from '@/lib/text/html/escape-markdown';
import { paths } from '@/lib/core/urls/paths';
import { publicUrl } from '@/lib/core/config/config';
import { utc } from '@/lib/core/runtime/time';
import { authorOf, markdownOf, type Entry } from './entries';

/** Texts are quoted, so that their lists do not look like replies, and an unclosed code fence ends with the text. */
function asQuotation(markdown: string, indent = ''): string {
  const lines = markdown ? markdown.split('\n') : [];
  return lines.map((line) => `${indent}>${line && ` ${line}`}`).join('\n');
}

export async function outlineHead(post: PostRow): Promise<string> {
  const text = asQuotation(await markdownOf(post));
  const parts = [`# ${escapeMarkdown(post.title)}`, `<${publicUrl(paths.post(post.id))}>`, text, `## ${t('Comments')}`];
  return `${parts.filter(Boolean).join('\n\n')}\n\n`;
}

/**
 * Renders a comment as a list item. Beyond `MAX_PAGE_DEPTH` the indent stops growing, and the item names its parent.
 */
export function outlineItem({ id, parentId, depth, status, text }: Entry): string {
  const indent = '  '.repeat(Math.min(depth, MAX_PAGE_DEPTH) - 1);
  const facts = [
    text ? `**${escapeMarkdown(authorOf(text))}**` : `*${status === 'deleted' ? t('[deleted]') : t('[hidden]')}*`,
    text && utc(text.createdAt),
    text?.score && t('{count, plural, one {# point} other {# points}}', { count: text.score }),
    status === 'pending' && t('waiting for a moderator'),
    `[#${id}](${publicUrl(paths.comment(id))})`,
    depth > MAX_PAGE_DEPTH && t('reply to {commentNumber}', { commentNumber: `#${parentId}`, $context: 'noun' }),
  ];
  const body = text && asQuotation(text.markdown, `${indent}  `);
  return `${indent}- ${facts.filter(Boolean).join(' · ')}\n${body ? `${body}\n` : ''}\n`;
}
