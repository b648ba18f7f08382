import { alertOf, one, parse } from '../elements';
import { actionOf } from '../forms/send';
import { go } from '../requests';
import { setAlert } from './dom';
import { exchange, inTurn } from './updates';

/** Sends one of the thread's shared forms for a comment. A refusal shows below that comment. */
export async function sendAbout(comment: HTMLElement, form: HTMLFormElement, values: FormData): Promise<void> {
  try {
    const { location, update, messageHtml } = await inTurn(() => exchange({ url: actionOf(form), values }));
    if (location && !update) go(location);
    setAlert(comment, one('*', parse(messageHtml)));
  } catch (error) {
    setAlert(comment, alertOf(error));
  }
}
