// Repairs the usual faults of blogs' XML exports, so that a strict parser accepts them. Tolerant parsers (htmlparser2,
// sax, fast-xml-parser) silently lose text around "]]>" inside CDATA, and after a bare "<" as in "<3".
import { decodeHTMLStrict, escapeUTF8 } from 'entities';
import { quoted, type Warnings } from '../import-warnings';
import { refuse } from '@/lib/core/use-case';

// eslint-disable-next-line no-control-regex -- these are what XML forbids
const FORBIDDEN = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;
const REFERENCE = /&(?!(?:amp|lt|gt|quot|apos);)(#?\w{1,32};)?/g;
/** A `<` that cannot begin a tag, as in “a < b” and “<3”. */
const BARE_BRACKET = /<(?![\p{L}_:/!?])/gu;
/** HTML elements without an end tag. They occur where HTML was written into the XML unescaped. */
const VOID_TAG = /<(?:br|hr|img|wbr)(?:\s[^<>]*)?(?<!\/)>|<\/(?:br|hr|img|wbr)>/gi;
const MAX_SECTION_LENGTH = 32 * 1024 * 1024;
const CDATA = '<![CDATA[';

/** Line ends are kept, so that the parser's line numbers are the file's. */
export async function* repairXml(text: AsyncIterable<string>, warnings: Warnings): AsyncGenerator<string> {
  const repairer = new Repairer(warnings);
  let buffered = '';
  let enough = 0;
  for await (const chunk of text) {
    if ((buffered += chunk).length < enough) continue;
    const [repaired, rest] = repairer.repair(buffered, false);
    yield repaired;
    buffered = rest;
    // Waits until the unprocessed text has doubled, so that a long section is not searched again for every chunk.
    enough = 2 * buffered.length;
    if (buffered.length > MAX_SECTION_LENGTH)
      refuse('invalid', `The XML has a section that never ends, at line ${repairer.line}.`);
  }
  yield repairer.repair(buffered, true).join('');
}

class Repairer {
  line = 1;
  private hasBegun = false;
  /** The element whose start tag came last. */
  private element = '';

  constructor(private readonly warnings: Warnings) {}

  /** Returns the repaired text, and the remainder that needs more input. */
  repair(text: string, isLast: boolean): [string, string] {
    const parts: string[] = [];
    let at = 0;
    const pass = (end: number, repair: (part: string) => string): void => {
      const part = text.slice(at, end);
      parts.push(this.withoutControls(repair(part)));
      this.line += linesIn(part);
      at = end;
    };

    if (!this.hasBegun) {
      const start = text.search(/<(\?xml|!DOCTYPE|!--|rss|disqus|(\w+:)?feed\b)/);
      if (!isLast && (start < 0 || !/<(rss|disqus|(\w+:)?feed\b)/.test(text))) return ['', text];
      pass(Math.max(start, 0), (junk) => {
        if (junk)
          this.warnings.add('Text before the start of the XML was ignored', junk.trim() ? quoted(junk) : undefined);
        return onlyLineEnds(junk);
      });
      this.hasBegun = true;
      // Drops the XML declaration: it is not allowed after those line ends, and the text is already decoded.
      pass(at + (/^(<\?xml\s[^>]*>\s*)+/.exec(text.slice(at))?.[0].length ?? 0), onlyLineEnds);
    }

    const special = /<!\[CDATA\[|<!--/g;
    for (let found = special.exec(text); found; found = special.exec(text)) {
      pass(found.index, (markup) => this.repairMarkup(markup));
      const isComment = found[0] !== CDATA;
      const end = isComment ? text.indexOf('-->', at) : this.endOfCdata(text, at, isLast);
      if (end < 0) return [parts.join(''), text.slice(at)];
      pass(end + 3, isComment ? onlyLineEnds : (section) => this.repairCdata(section));
      special.lastIndex = at;
    }
    pass(isLast ? text.length : Math.max(at, text.lastIndexOf('<')), (markup) => this.repairMarkup(markup));
    return [parts.join(''), text.slice(at)];
  }

  /** Older WordPress did not escape "]]>" inside CDATA. The section then ends at the "]]>" before the end tag. */
  private endOfCdata(text: string, start: number, isLast: boolean): number {
    const first = text.indexOf(']]>', start);
    if (first < 0 || !this.element || text.startsWith(CDATA, first + 3)) return first;
    const endTag = text.indexOf(`</${this.element}>`, first);
    if (endTag < 0) return isLast ? first : -1;
    const between = text.slice(first + 3, endTag).trimEnd();
    const isValid = !between.endsWith(']]>') || /^[^<\]]*<!\[CDATA\[/.test(between);
    return isValid ? first : first + between.length;
  }

  private repairCdata(section: string): string {
    if (section.indexOf(']]>') === section.length - 3) return section;
    this.warnings.add('A text holds “]]>”, which XML forbids there. It was kept as text', `line ${this.line}`);
    const content = section.slice(CDATA.length, -3).replaceAll(`]]>${CDATA}`, '');
    return `${CDATA}${content.replaceAll(']]>', `]]]]>${CDATA}>`)}]]>`;
  }

  private repairBrackets(markup: string): string {
    return markup.replace(BARE_BRACKET, (_bracket, offset: number) => {
      this.warnings.add('A bare “<” was kept as text', `line ${this.line + linesIn(markup.slice(0, offset))}`);
      return '&lt;';
    });
  }

  /** Entities that the file declares are never resolved: like a bare ampersand, they stay as text. */
  private repairMarkup(written: string): string {
    const markup = closeVoidTags(this.repairBrackets(written));
    const lastTag = markup.lastIndexOf('<');
    if (lastTag >= 0) this.element = /^<([\w:.-]+)(\s[^<>]*)?(?<!\/)>/.exec(markup.slice(lastTag))?.[1] ?? '';
    return markup.replaceAll(']]>', ']]&gt;').replace(REFERENCE, (reference, name = '', offset) => {
      const character = decodeHTMLStrict(reference);
      if (character !== reference) return /^[\r\n]$/.test(character) ? '&#10;' : escapeUTF8(character);
      const line = this.line + linesIn(markup.slice(0, offset));
      this.warnings.add('A bare “&” or an unknown entity was kept as text', `line ${line}`);
      return `&amp;${name}`;
    });
  }

  private withoutControls(text: string): string {
    return text.replace(FORBIDDEN, (character, offset) => {
      const line = this.line + linesIn(text.slice(0, offset));
      this.warnings.add('A control character, which XML forbids, was dropped', `line ${line}`);
      // Word processors break lines and pages with these two.
      return '\v\f'.includes(character) ? ' ' : '';
    });
  }
}

function closeVoidTags(markup: string): string {
  return markup.replace(VOID_TAG, (tag) => (tag.startsWith('</') ? '' : `${tag.slice(0, -1)}/>`));
}

function linesIn(text: string): number {
  let lines = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lines++;
  return lines;
}

function onlyLineEnds(text: string): string {
  return '\n'.repeat(linesIn(text));
}
