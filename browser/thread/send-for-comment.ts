import { alertOf, one, parse } from '../elements';
import { actionOf } from '../forms/send';
import { navigate } from '../requests';
import { setAlert } from './dom';
import { exchange, enqueue } from './updates';

/** Sends one of the thread's shared forms for a comment. A refusal shows below that comment. */
export async function sendForComment(comment: HTMLElement, form: HTMLFormElement, values: FormData): Promise<void> {
  try {
    const { location, update, messageHtml } = await enqueue(() => exchange({ url: actionOf(form), values }));
    if (location && !update) navigate(location);
    setAlert(comment, one('*', parse(messageHtml)));
  } catch (error) {
    setAlert(comment, alertOf(error));
  }
}
