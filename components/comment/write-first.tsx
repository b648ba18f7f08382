// For a comment by someone who must sign in first: saves the text, asks them to sign in, and loads the text again.
import { saveUnsentText, loadUnsentText } from '@/lib/comments/unsent-text';
import type { Article } from '@/lib/embed/page';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';
import { queryText, withParameters, type Query } from '@/lib/core/urls/url';
import { articleReturnUrl } from '../embed/article-url';
import { currentPlace } from '../thread/place';
import type { FormState } from '../form/form-state';
import { finishActionWithJson, field, leaveFor, refused, sentValues } from '../form/respond';
import { rich } from '../ui/rich';
import { toHtml } from '../ui/to-html';

export interface UnsentText {
  token: string;
  body: string;
}

export interface Target {
  postId?: number;
  /** Left out for a top-level comment. Empty in a thread's template, where the script fills it in. */
  parentId?: number | '';
  /** Replaces `postId` while an article on another site has no thread yet. */
  article?: Article;
}

/** The path of the page that has only the form for this comment. */
export function replyPage({ postId, parentId, article }: Target): string {
  if (parentId) return paths.replyToComment(parentId);
  return article ? paths.embedReply({ ...article }) : paths.replyToPost(postId ?? 0);
}

export async function unsentTextIn(query: Query): Promise<UnsentText | undefined> {
  const token = queryText(query, 'kept');
  const body = await loadUnsentText(token);
  return body === undefined ? undefined : { token, body };
}

/** Finishes the action by asking the writer to sign in. They then reach the comment's form, with their text in it. */
export async function askToSignIn(form: FormData, target: Target): Promise<FormState> {
  const { ip, sender, isFrame } = currentRequest();
  const isOnlySigningIn = form.has('sign-in') && !field(form, 'body').trim();
  const saved = isOnlySigningIn ? undefined : await saveUnsentText(field(form, 'body'), ip);
  if (saved && !saved.ok) return refused(saved, form);
  const back = (await articleReturnUrl(sentValues(form))) ?? currentPlace();
  const next = withParameters(replyPage(target), { kept: saved?.value, back });
  const location = paths.login({ next });
  if (sender !== 'script') return leaveFor(location);
  if (!isFrame) finishActionWithJson(Promise.resolve({ location, keepsDraft: true }));

  // browser/frame-session.ts follows the first link by itself. It takes the second if the frame's cookie is refused.
  const sends = !form.has('sign-in');
  const message = (
    <p className="notice" role="status" tabIndex={-1}>
      {sends ? t('Sign in to post your comment. Your text stays here.') : t('Sign in, and then go on here.')}{' '}
      {rich('<window>Open the sign-in window</window>, or <outside>go on outside this page</outside>.', {
        window: <a href={paths.embedSignIn({ next })} data-sign-in="" data-sends={sends ? saved?.value : undefined} />,
        outside: <a href={location} data-fallback />,
      })}
    </p>
  );
  finishActionWithJson(toHtml(message).then((messageHtml) => ({ messageHtml })));
}
