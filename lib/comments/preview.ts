import { requireMember, requireNonGuest, type Actor } from '../access/viewer';
import { t } from '../core/language/translate';
import { preparePostBody } from '../posts/write';
import { attempt, type Result } from '../core/use-case';
import { prepareComment } from '../text/content';

/** `html` is for imported posts, which are edited in their original format. */
export type TextKind = 'comment' | 'post' | 'html';

/** Renders a text without storing it. A comment can be written, and so previewed, before signing in. */
export function preview(actor: Actor, kind: TextKind, typed: string): Promise<Result<string>> {
  return attempt(async () => {
    if (actor) requireMember(actor);
    if (kind === 'comment') return (await prepareComment(actor, typed, { isPreview: true })).html;
    requireNonGuest(actor, t('Guests cannot write posts. Sign up first.'));
    const format = kind === 'html' ? 'html' : 'markdown';
    return (await preparePostBody(actor, { body: typed, format }, { isPreview: true })).html;
  });
}
