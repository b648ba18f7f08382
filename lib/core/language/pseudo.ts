// A made-up language for finding text that does not go through `t`: it has no ASCII letter, so any on a page is a fault.
import { parse, TYPE, type MessageFormatElement } from '@formatjs/icu-messageformat-parser';
import { Translator, withParts } from './translator';

export const PSEUDO_LANGUAGE = 'en-XA';

const PLAIN = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const ACCENTED = 'áƀçðéƒĝĥíĵķļɱñóþǫŕšţúṽŵẋýžÁƁÇÐÉƑĜĤÍĴĶĻṀÑÓÞǪŔŠŢÚṼŴẊÝŽ';

export function pseudoText(text: string): string {
  return text.replace(/[a-z]/gi, (letter) => ACCENTED.charAt(PLAIN.indexOf(letter)));
}

function accented(elements: MessageFormatElement[]): MessageFormatElement[] {
  return elements.map((element) =>
    element.type === TYPE.literal ? { ...element, value: pseudoText(element.value) } : withParts(element, accented),
  );
}

/** Its dates and units are Greek, which has the plural forms of English and none of its letters. */
export function pseudoTranslator(): Translator {
  return new Translator(PSEUDO_LANGUAGE, (_, message) => accented(parse(message)), 'el');
}
