import { requireMember, type Actor } from '../accounts/viewer';
import { renderMarkdown } from '../markdown/render';
import { sanitizeHtml } from '../markdown/sanitize';
import { checkedPostBody } from '../posts/write';
import { attempt, type Result } from '../use-case';
import { commentContent } from './content';

/** `html` is an imported post, which is edited in the form that it came in. */
export type TextKind = 'comment' | 'post' | 'html';

/** The HTML that this text would get. */
export function preview(actor: Actor, kind: TextKind, typed: string): Promise<Result<string>> {
  return attempt(async () => {
    requireMember(actor);
    if (kind === 'comment') return commentContent(typed).html;
    return (kind === 'html' ? sanitizeHtml : renderMarkdown)(checkedPostBody(typed));
  });
}
