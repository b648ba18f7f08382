import { COMMENT_LENGTH } from '../limits';
import { renderMarkdown } from '../markdown/render';
import { checkedText } from '../text';

export interface Content {
  body: string;
  html: string;
}

/** Checks what was typed and renders it, for a comment and for its preview alike. */
export function commentContent(typed: string): Content {
  const body = checkedText(typed, { field: 'body', label: 'comment', longest: COMMENT_LENGTH });
  return { body, html: renderMarkdown(body) };
}
