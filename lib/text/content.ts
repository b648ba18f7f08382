import { reader } from '@/db/engine/connection';
import type { Referents } from '@/db/vocabulary';
import type { Actor } from '../access/viewer';
import { MAX_COMMENT_LENGTH } from '../core/limits';
import type { Prepared, Source } from './prepare';
import { findReferents } from './referents';
import { renderMarkdown } from './markdown/render';
import { prepareFor } from './schedule';
import { loadSettings } from '../core/settings/settings';
import { checkedText } from '../core/input';

/** A member's text, checked and ready to store. */
export type Content = Prepared & { body: string; referents: Referents | null };

export interface ContentOptions {
  isPreview?: boolean;
  /** The referents of the previous version, in an edit. */
  earlier?: Referents | null;
}

export function checkedBody(typed: string): string {
  return checkedText(typed, { field: 'body', label: 'comment', maxLength: MAX_COMMENT_LENGTH });
}

/** Renders a validated body. `sourceWords` is computed only when the check for held words needs it. */
export async function prepareContent(
  author: Actor,
  source: Source,
  { isPreview, earlier }: ContentOptions = {},
): Promise<Content> {
  const { body, format } = source;
  const { heldWords, maths } = await loadSettings();
  const referents = format === 'html' ? null : await findReferents(reader(), body, author?.id, earlier);
  const rendering = { referents, maths: maths === 'on', withSourceWords: !isPreview && heldWords.length > 0 };
  // Signed-out writers share one queue.
  return { body, referents, ...(await prepareFor(author?.id ?? 0, { ...source, ...rendering })) };
}

/** Validates and renders a comment or its preview. */
export async function prepareComment(author: Actor, typed: string, options?: ContentOptions): Promise<Content> {
  return prepareContent(author, { body: checkedBody(typed), format: 'markdown' }, options);
}

/** Validates and renders without looking up mentions, images or settings. */
export function commentContent(typed: string): { body: string; html: string } {
  const body = checkedBody(typed);
  return { body, html: renderMarkdown(body) };
}
