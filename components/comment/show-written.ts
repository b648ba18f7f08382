import { discardUnsentText } from '@/lib/comments/unsent-text';
import { landingPath } from '@/lib/comments/location';
import type { Written } from '@/lib/comments/reply';
import { atComment } from '@/lib/embed/page';
import { MAX_PATH_DEPTH } from '@/lib/core/limits';
import { sendsMail } from '@/lib/notify/mail/enqueue';
import { currentRequest } from '@/lib/core/request';
import { setGuestCookie } from '../account/session-cookie';
import { replaceFrameSession } from '../embed/frame-session';
import { articleReturnUrl } from '../embed/article-url';
import { showInPlace } from '../thread/in-place';
import type { DoneName } from '../confirmation/done-messages';
import { withDone } from '../confirmation/done-url';
import type { FormState } from '../form/form-state';
import { finishActionWithJson, field, leaveFor, sentValues } from '../form/respond';

/** The confirmation for a new guest, who cannot see their held comment if the browser refuses the cookie. */
function newGuestMessage(form: FormData, { isPending }: Written): DoneName | undefined {
  if (sendsMail() && field(form, 'email').trim()) return isPending ? 'held-confirm-email' : 'confirm-email';
  return isPending ? 'held' : undefined;
}

/** Finishes an action that has posted a comment: in place if possible, else by reloading the frame or redirecting. */
export async function showWritten(form: FormData, written: Written, isNewGuest: boolean): Promise<FormState> {
  const { sender, isFrame } = currentRequest();
  const { id, depth, isPending, guestSession } = written;
  if (guestSession) await (isFrame ? replaceFrameSession : setGuestCookie)(guestSession);
  await discardUnsentText(field(form, 'kept'));

  const done = isNewGuest ? newGuestMessage(form, written) : undefined;
  const ownPage = done ? withDone(landingPath(written), done) : landingPath(written);
  // A form may redirect only within this site, so returning to the article needs JavaScript.
  const back = sender === 'browser' || isFrame ? undefined : await articleReturnUrl(sentValues(form));
  // The frame may get no cookies, and would then not show the author their held comment.
  const location = back && !isPending ? atComment(back, id) : ownPage;
  // A new guest's page must be loaded again, because its forms were made for someone who is signed out.
  if (!isNewGuest) await showInPlace(form, { location, written: id });
  if (isFrame && depth <= MAX_PATH_DEPTH)
    finishActionWithJson(Promise.resolve({ frameQuery: { at: String(id), done: done ?? '' } }));
  return leaveFor(location);
}
