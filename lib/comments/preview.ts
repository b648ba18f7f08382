import { requireMember, type Actor } from '../accounts/viewer';
import { renderMarkdown } from '../markdown/render';
import { checkedPostBody } from '../posts/write';
import { attempt, type Result } from '../use-case';
import { commentContent } from './content';

/** The HTML that this text would get. */
export function preview(actor: Actor, kind: 'comment' | 'post', typed: string): Promise<Result<string>> {
  return attempt(async () => {
    requireMember(actor);
    return kind === 'comment' ? commentContent(typed).html : renderMarkdown(checkedPostBody(typed));
  });
}
