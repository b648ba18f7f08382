// Checks that a translation uses the same placeholders as its message.
import { parse, TYPE, type MessageFormatElement } from '@formatjs/icu-messageformat-parser';

/** Every element of a message, at any depth. It throws if the message is not valid ICU. */
export function elementsOf(message: string): MessageFormatElement[] {
  function within(element: MessageFormatElement): MessageFormatElement[] {
    if (element.type === TYPE.tag) return [element, ...element.children.flatMap(within)];
    if (element.type !== TYPE.plural && element.type !== TYPE.select) return [element];
    return [element, ...Object.values(element.options).flatMap(({ value }) => value.flatMap(within))];
  }
  return parse(message).flatMap(within);
}

/** Such as `['<a>', '{name}']`, sorted. */
export function placeholdersOf(message: string): string[] {
  const names = elementsOf(message).flatMap((element) => {
    if (element.type === TYPE.literal || element.type === TYPE.pound) return [];
    return element.type === TYPE.tag ? `<${element.value}>` : `{${element.value}}`;
  });
  return [...new Set(names)].sort();
}

const NUMERIC = [TYPE.plural, TYPE.number, TYPE.date, TYPE.time];

/** The names of the placeholders whose values must be numbers. */
function numbersIn(message: string): string[] {
  return elementsOf(message).flatMap((element) =>
    'value' in element && NUMERIC.includes(element.type) ? element.value : [],
  );
}

/** Returns what is wrong with a translation, or undefined if it is usable. */
export function mismatchOf(message: string, translation: string): string | undefined {
  try {
    const [wanted, found] = [message, translation].map((text) => placeholdersOf(text).join(' ') || 'none');
    if (wanted !== found) return `its placeholders are ${found}, and must be ${wanted}`;
    const numbers = numbersIn(message);
    const mistaken = numbersIn(translation).find((name) => !numbers.includes(name));
    return mistaken && `{${mistaken}} is text, and cannot be formatted as a number or a date`;
  } catch (error) {
    return `it is not valid ICU (${(error as Error).message})`;
  }
}
