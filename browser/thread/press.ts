import { alertOf, all, one, parse } from '../elements';
import { actionOf } from '../forms/send';
import { go } from '../requests';
import { commentAround, setAlert, partOf } from './dom';
import { exchange, inTurn } from './updates';

const VOTES: Record<string, string> = { up: '1', down: '-1' };

function showPressed(comment: Element, vote: string | undefined): void {
  for (const button of all<HTMLButtonElement>('.up, .down', partOf(comment, 'footer') as HTMLElement)) {
    const isPressed = VOTES[button.className] === vote;
    button.ariaPressed = String(isPressed);
    button.name = isPressed ? 'unvote' : button.className;
  }
}

/**
 * Sends one of a comment's buttons: a vote, a save or a mute. A vote shows as pressed at once. The score comes with the
 * answer, and a refusal takes the press back.
 */
export async function sendPress(form: HTMLFormElement, button: HTMLButtonElement): Promise<void> {
  const comment = commentAround(button) as HTMLElement;
  const values = new FormData(form, button);
  if (form.matches('#vote')) showPressed(comment, VOTES[button.name]);
  try {
    const { location, update, messageHtml } = await inTurn(() => exchange({ url: actionOf(form), values }));
    if (location && !update) go(location);
    setAlert(comment, one('*', parse(messageHtml)));
  } catch (error) {
    setAlert(comment, alertOf(error));
  }
  showPressed(comment, partOf(comment, 'footer')?.dataset.vote);
}
