import type { Viewer } from '../accounts/viewer';
import { COMMENT_LENGTH } from '../limits';
import type { Prepared } from '../markdown/prepare';
import { renderMarkdown } from '../markdown/render';
import { prepareFor } from '../markdown/schedule';
import { checkedText } from '../text';

/** A member's text, checked and ready to store. */
export type Content = Prepared & { body: string };

function checkedBody(typed: string): string {
  return checkedText(typed, { field: 'body', label: 'comment', longest: COMMENT_LENGTH });
}

/** Checks what was typed and renders it, for a comment and for its preview alike. */
export async function prepareComment(author: Viewer, typed: string): Promise<Content> {
  const body = checkedBody(typed);
  return { body, ...(await prepareFor(author.id, { body, format: 'markdown' })) };
}

/** For a text that does not come with a request. */
export function commentContent(typed: string): { body: string; html: string } {
  const body = checkedBody(typed);
  return { body, html: renderMarkdown(body) };
}
