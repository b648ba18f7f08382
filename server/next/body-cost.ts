// A body within the limit on bytes can still cost seconds: to parse, if it has very many parts, and to show again in a
// refused form, if it is text that must be escaped. So a large one is measured here, before Next sees it.
import type { IncomingMessage } from 'node:http';
import { t } from '@/lib/core/language/translate';
import { MAX_POST_LENGTH } from '@/lib/core/limits';
import { fieldsOf, isForm, MAX_FIELDS, typedIn } from '../http/form-fields';
import { senderOf } from '../http/sender';

const SMALLEST_WORTH_MEASURING = 32 * 1024;
const MAX_VALUES = 10_000;
/** In UTF-16 units: the longest post in emoji, and more than the settings form can hold. */
const MAX_LENGTH = { body: 2 * MAX_POST_LENGTH, others: 220_000 };
/** The fields in which React sends an action's arguments, as JSON. */
const ARGUMENTS = /^(\d+|\$ACTION.*)$/;

export interface Excess {
  message: string;
  /** What a person wrote in it, to give back. */
  typed: string[];
}

/** Why the body is too costly to hand on, if it is. */
export async function excessIn(request: IncomingMessage, body: Buffer): Promise<Excess | undefined> {
  if (body.length < SMALLEST_WORTH_MEASURING) return undefined;
  const tooIntricate = {
    message: t(
      'The limit is {fields, plural, one {# field} other {# fields}}, with {values, plural, one {# value} other {# values}} in all.',
      { fields: MAX_FIELDS, values: MAX_VALUES },
    ),
    typed: [],
  };
  if (!isForm(request)) return valuesIn(body.toString('latin1')) > MAX_VALUES ? tooIntricate : undefined;

  const fields = await fieldsOf(request, body);
  const total = { values: 0, body: 0, others: 0 };
  for (const [name, value] of fields ?? []) {
    if (ARGUMENTS.test(name)) total.values += valuesIn(value);
    else if (name === 'body') total.body += value.length;
    else total.others += name.length + value.length;
  }
  if (!fields || total.values > MAX_VALUES) return tooIntricate;
  // With JavaScript the form stays on the screen, so its action can refuse without showing the text again.
  if (senderOf(request) !== 'browser' || (total.body <= MAX_LENGTH.body && total.others <= MAX_LENGTH.others))
    return undefined;
  return {
    message: t(
      'This form holds far more than it can take. The longest text is a post of {max, plural, one {# character} other {# characters}}.',
      { max: MAX_POST_LENGTH },
    ),
    typed: typedIn(fields),
  };
}

/** Roughly how many values a JSON text holds, without parsing it. */
function valuesIn(json: string): number {
  let [values, isInString] = [0, false];
  for (let index = 0; index < json.length; index++) {
    const character = json[index];
    if (character === '"') isInString = !isInString;
    else if (isInString) index += character === '\\' ? 1 : 0;
    else if (character === ',' || character === '[' || character === '{') values++;
  }
  return values;
}
