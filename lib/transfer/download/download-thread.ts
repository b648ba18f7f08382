import { reader } from '@/db/engine/connection';
import { findPost, type PostRow } from '@/db/queries/posts/posts';
import type { Actor } from '@/lib/access/viewer';
import { inLanguage } from '@/lib/core/language/scope';
import { currentLanguage, ENGLISH } from '@/lib/core/language/translate';
import { canReadPost, shownTo } from '@/lib/access/visibility';
import { entriesOf } from './entries';
import { outlineHead, outlineItem } from './outline';
import { SPREADSHEET_HEAD, spreadsheetRows } from './spreadsheet';
import { yieldToEventLoop } from '@/db/engine/batches';

export const DOWNLOAD_FORMATS = ['md', 'csv'] as const;
export type DownloadFormat = (typeof DOWNLOAD_FORMATS)[number];

export interface Download {
  fileName: string;
  mediaType: string;
  text: AsyncGenerator<string>;
}

/** Undefined if the post does not exist for this reader. */
export async function downloadThread(
  actor: Actor,
  postId: number,
  format: DownloadFormat,
): Promise<Download | undefined> {
  const post = await findPost(reader(), postId);
  if (!post || !canReadPost(actor, post)) return undefined;
  const mediaType = format === 'md' ? 'text/markdown' : 'text/csv';
  // Programs read the CSV too, so it is never translated.
  const language = format === 'md' ? currentLanguage() : ENGLISH;
  return { fileName: `thread-${postId}.${format}`, mediaType, text: textOf(actor, post, format, language) };
}

/** A generator runs in its consumer's async context, so each step that translates sets the language itself. */
async function* textOf(
  actor: Actor,
  stored: PostRow,
  format: DownloadFormat,
  language: string,
): AsyncGenerator<string> {
  const post = inLanguage(language, () => shownTo(actor, stored));
  yield format === 'md' ? await inLanguage(language, () => outlineHead(post)) : SPREADSHEET_HEAD;
  for await (const entries of entriesOf(actor, post)) {
    yield inLanguage(language, () =>
      format === 'md' ? entries.map(outlineItem).join('') : spreadsheetRows(post.title, entries),
    );
    await yieldToEventLoop();
  }
}
