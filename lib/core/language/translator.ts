import { parse, TYPE, type MessageFormatElement } from '@formatjs/icu-messageformat-parser';
import { IntlMessageFormat } from 'intl-messageformat';

/** `$context` tells apart two messages that read the same in English, such as "Reply" as a noun and as a verb. */
export type Values<Value> = Record<string, Value> & { $context?: string };

/** Gives the translation under a message's key, if there is one. */
export type Lookup = (key: string, message: string) => string | MessageFormatElement[] | undefined;

/** Joins a context and a message as gettext does. */
export function keyOf(message: string, context?: string): string {
  return context ? `${context}\u0004${message}` : message;
}

/** Formats messages in one language, and falls back to English for those without a translation. */
export class Translator {
  readonly direction: 'ltr' | 'rtl';
  /** Caches the compiled messages. One without placeholders is a plain string. */
  private readonly compiled = new Map<string, string | IntlMessageFormat>();

  /** `locale` is for `Intl`. */
  constructor(
    readonly language: string,
    private readonly lookUp?: Lookup,
    readonly locale = language,
  ) {
    this.direction = directionOf(locale);
  }

  /** Returns a string, or a list of parts if a value is neither a string nor a number. */
  format(message: string, values?: Values<unknown>): unknown {
    const key = keyOf(message, values?.$context);
    let compiled = this.compiled.get(key);
    if (compiled === undefined) this.compiled.set(key, (compiled = this.compile(key, message)));
    return typeof compiled === 'string' ? compiled : compiled.format<unknown>(values);
  }

  private compile(key: string, message: string): string | IntlMessageFormat {
    const translation = this.lookUp?.(key, message);
    const source = translation ?? message;
    const elements = typeof source === 'string' ? parse(source) : source;
    const [first] = elements;
    if (elements.length === 1 && first?.type === TYPE.literal) return first.value;
    // An English message needs the English plural rules.
    if (!translation) return new IntlMessageFormat(elements, 'en');
    return new IntlMessageFormat(this.direction === 'rtl' ? isolated(elements) : elements, this.locale);
  }
}

function directionOf(locale: string): 'ltr' | 'rtl' {
  type TextInfo = { direction?: string };
  // Node 20 has a `textInfo` property, and later versions have a `getTextInfo` method.
  const parsed = new Intl.Locale(locale) as { getTextInfo?: () => TextInfo; textInfo?: TextInfo };
  return (parsed.getTextInfo?.() ?? parsed.textInfo)?.direction === 'rtl' ? 'rtl' : 'ltr';
}

/**
 * Puts each placeholder between Unicode's isolates, so that a left-to-right name cannot reorder the sentence around it.
 * `{url}` is left alone, because a mail program would take the mark after it for a part of the link.
 */
function isolated(elements: MessageFormatElement[]): MessageFormatElement[] {
  return elements.flatMap((element): MessageFormatElement[] => {
    if (element.type === TYPE.argument && element.value !== 'url') {
      return [{ type: TYPE.literal, value: '\u2068' }, element, { type: TYPE.literal, value: '\u2069' }];
    }
    return [withParts(element, isolated)];
  });
}

/** The element with `change` applied to what it holds: a tag's contents, or each branch of a plural or a select. */
export function withParts(
  element: MessageFormatElement,
  change: (parts: MessageFormatElement[]) => MessageFormatElement[],
): MessageFormatElement {
  if (element.type === TYPE.tag) return { ...element, children: change(element.children) };
  if (element.type !== TYPE.plural && element.type !== TYPE.select) return element;
  const options = Object.entries(element.options).map(([name, { value }]) => [name, { value: change(value) }]);
  return { ...element, options: Object.fromEntries(options) };
}
