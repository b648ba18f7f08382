// A pseudo-language for finding untranslated text. It has no ASCII letters, so any on a page did not go through `t`.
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

/** Formats dates and units in Greek, which has the same plural forms as English but no ASCII letters. */
export function pseudoTranslator(): Translator {
  return new Translator(PSEUDO_LANGUAGE, (_, message) => accented(parse(message)), 'el');
}
