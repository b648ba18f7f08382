// A body within the size limit can still cost Next seconds: to parse, if it has very many parts, or to escape, if a
// refused form shows its text again. So a large body is measured here first.
import type { IncomingMessage } from 'node:http';
import { t } from '@/lib/core/language/translate';
import { MAX_POST_LENGTH } from '@/lib/core/limits';
import { fieldsOf, isForm, MAX_FIELDS, typedIn } from '../http/form-fields';
import { ACTION_ARGUMENTS, senderOf } from './protocol';

const MIN_MEASURED_BYTES = 32 * 1024;
const MAX_VALUES = 10_000;
/** In UTF-16 units: the longest post in emoji, and more than the settings form can hold. */
const MAX_LENGTH = { body: 2 * MAX_POST_LENGTH, others: 220_000 };

interface Excess {
  message: string;
  /** The text that was typed into the form, to show again. */
  typed: string[];
}

/** Says why the body is too costly to pass to Next. Undefined if it is not. */
export async function excessIn(request: IncomingMessage, body: Buffer): Promise<Excess | undefined> {
  if (body.length < MIN_MEASURED_BYTES) return undefined;
  const tooManyParts = {
    message: t(
      'The limit is {fields, plural, one {# field} other {# fields}}, with {values, plural, one {# value} other {# values}} in all.',
      { fields: MAX_FIELDS, values: MAX_VALUES },
    ),
    typed: [],
  };
  if (!isForm(request)) return valuesIn(body.toString('latin1')) > MAX_VALUES ? tooManyParts : undefined;

  const fields = await fieldsOf(request, body);
  const total = { values: 0, body: 0, others: 0 };
  for (const [name, value] of fields ?? []) {
    if (ACTION_ARGUMENTS.test(name)) total.values += valuesIn(value);
    else if (name === 'body') total.body += value.length;
    else total.others += name.length + value.length;
  }
  if (!fields || total.values > MAX_VALUES) return tooManyParts;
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
