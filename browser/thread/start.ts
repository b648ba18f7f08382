// Starts the script's features for a thread, on a post's page, a comment's page or an embed.
import type { FormAnswer } from '@/lib/core/browser-protocol';
import { isFocusStillOn, one } from '../elements';
import { actionOf, type InPlace } from '../forms/send';
import { outlineOfPage } from './apply';
import { watchClicks } from './clicks';
import { watchCollapse } from './collapse';
import { commentAround, commentById, withAncestors, reveal } from './dom';
import { watchKeys } from './keys';
import { followChanges } from './live';
import { reopenDrafts } from './panels';
import { keepPlace, putInUrl } from './place';
import { focusOn } from './screen';
import { exchange, enqueue } from './updates';
import { castVote } from './vote';

export function startThread(): InPlace {
  watchCollapse();
  watchClicks();
  keepPlace();
  watchKeys();
  followChanges();
  reopenDrafts();
  // Computes the outline while the user types, so that it is ready when the form is sent.
  document.addEventListener('input', outlineOfPage);
  return { handles: takeVote, send };
}

function takeVote(form: HTMLFormElement, button: HTMLElement | null): boolean {
  const isVote = form.matches('#vote');
  if (isVote) void castVote(form, button as HTMLButtonElement);
  return isVote;
}

/** Sends a form, and then focuses the comment that was written, or else the nearest remaining element. */
async function send(form: HTMLFormElement, values: FormData, onDone: () => void): Promise<FormAnswer> {
  const comment = commentAround(form);
  const nearby = [
    ...withAncestors(comment),
    comment?.nextElementSibling,
    comment?.previousElementSibling,
    one('#comments'),
  ] as HTMLElement[];
  let takesFocus = false;
  function beforeUpdate(): void {
    takesFocus = isFocusStillOn(form) || (document.activeElement as HTMLButtonElement).form === form;
    onDone();
    form.closest('.panel')?.remove();
  }
  const answer = await enqueue(() => exchange({ url: actionOf(form), values, beforeUpdate }));
  const written = commentById(answer.commentId);
  const nearest = written ?? nearby.find((element) => element?.isConnected);
  // Changing the URL is slow, so the comment is painted first.
  if (answer.update && (written || comment) && nearest?.matches('.c'))
    requestAnimationFrame(() => setTimeout(putInUrl, 0, nearest));
  if (!takesFocus) return answer;
  reveal(written);
  const confirmation = answer.update?.slots.done && one('.done .notice');
  if (confirmation && !written) confirmation.focus({ preventScroll: true });
  else focusOn(nearest);
  return answer;
}
