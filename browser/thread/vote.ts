import { all } from '../elements';
import { commentAround, partOf } from './dom';
import { sendForComment } from './send-for-comment';

const VOTES: Record<string, string> = { up: '1', down: '-1' };

function showPressed(comment: Element, vote: string | undefined): void {
  for (const button of all<HTMLButtonElement>('.up, .down', partOf(comment, 'footer') as HTMLElement)) {
    const isPressed = VOTES[button.className] === vote;
    button.ariaPressed = String(isPressed);
    button.name = isPressed ? 'unvote' : button.className;
  }
}

/** Shows the button as pressed at once. The score comes with the response, and a refusal reverts the button. */
export async function castVote(form: HTMLFormElement, button: HTMLButtonElement): Promise<void> {
  const comment = commentAround(button) as HTMLElement;
  const values = new FormData(form, button);
  showPressed(comment, VOTES[button.name]);
  await sendForComment(comment, form, values);
  showPressed(comment, partOf(comment, 'footer')?.dataset.vote);
}
