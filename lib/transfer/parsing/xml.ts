import { escapeUTF8 } from 'entities';
import { SaxesParser } from 'saxes';
import { refuse } from '@/lib/core/use-case';
import type { Input } from './input';
import { repairXml } from './repair-xml';

const MAX_DEPTH = 1_000;

export interface XmlElement {
  name: string;
  attributes: Record<string, string>;
  text: string;
  /** Only the first child of each name, so that an element with a million children stays small. */
  children: Map<string, XmlElement>;
  parent?: XmlElement;
  line: number;
}

export interface XmlShape {
  /** The elements to yield as they end, each as "parent/name". */
  records: string[];
  /** The elements that hold HTML. If it is not escaped, its tags are put back into their text. */
  html: string[];
  /** Whether elements are named without their prefixes, for a format whose prefixes vary. */
  ignoresPrefixes?: boolean;
}

/** The trimmed text of a child, unless it is missing or empty. */
export function childText(element: XmlElement | undefined, name: string): string | undefined {
  return element?.children.get(name)?.text.trim() || undefined;
}

/** An export often starts with PHP's warnings, or with a few stray characters. */
export function startsLikeXml(head: string): boolean {
  return /^(<|[^,;|\t"[{]{1,20}<\?xml\s|(PHP )?(Warning|Notice|Deprecated|Strict Standards):)/.test(head);
}

export async function* readXml(input: Input, shape: XmlShape): AsyncGenerator<XmlElement> {
  const parser = new SaxesParser();
  const ended: XmlElement[] = [];
  const at: { open?: XmlElement; depth: number; hasEnded: boolean } = { depth: 0, hasEnded: false };

  const addText = (text: string): void => {
    if (at.open && (at.open.children.size === 0 || isHtml(at.open))) at.open.text += text;
  };
  const isHtml = (element?: XmlElement): boolean =>
    element !== undefined && (shape.html.includes(element.name) || isHtml(element.parent));
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name: written, attributes }) => {
    const name = shape.ignoresPrefixes ? written.slice(written.indexOf(':') + 1) : written;
    if (at.hasEnded) refuse('invalid', `A second XML document begins at line ${parser.line}. Import each by itself.`);
    if (++at.depth > MAX_DEPTH)
      refuse('invalid', `The XML is nested over ${MAX_DEPTH} levels deep at line ${parser.line}.`);
    at.open = { name, attributes, text: '', children: new Map(), parent: at.open, line: parser.line };
  });
  parser.on('closetag', ({ isSelfClosing }) => {
    const element = at.open as XmlElement;
    const { name, parent } = element;
    at.open = parent;
    at.hasEnded = --at.depth === 0;
    if (!parent) return;
    if (isHtml(parent)) parent.text += asHtml(element, isSelfClosing);
    else if (shape.records.includes(`${parent.name}/${name}`)) ended.push(element);
    else if (!parent.children.has(name)) parent.children.set(name, element);
  });
  parser.on('error', ({ message }) => {
    if (at.hasEnded && message.includes('outside of root'))
      input.warnings.add('Text after the end of the XML was ignored');
    else if (at.hasEnded && message.includes('one root')) return;
    else refuse('invalid', `The XML is not valid at line ${parser.line}: ${message.replace(/^[\d:]+ /, '')}`);
  });

  for await (const text of repairXml(input.text(), input.warnings)) {
    parser.write(text);
    yield* ended.splice(0);
  }
  if (!at.hasEnded) {
    const inside = at.open ? `, inside the <${at.open.name}> that begins at line ${at.open.line}` : '';
    refuse('invalid', `The file is cut short: the XML ends at line ${parser.line}${inside}.`);
  }
}

function asHtml({ name, attributes, text }: XmlElement, isEmpty: boolean): string {
  const list = Object.entries(attributes).map(([key, value]) => ` ${key}="${escapeUTF8(value)}"`);
  return `<${name}${list.join('')}>${isEmpty && /^br$/i.test(name) ? '' : `${text}</${name}>`}`;
}
