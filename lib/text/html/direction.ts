// Sets each block's text direction from its own words. The browser's `dir="auto"` would let a leading mention, code or
// URL decide. This runs at display time, so it also covers imported HTML, which is never re-rendered.
import { DEFAULT_SUMMARY } from './translate-labels';

export type Direction = 'ltr' | 'rtl';

/** Matches Hebrew, Arabic, the other right-to-left scripts, and the right-to-left mark. */
const RIGHT_TO_LEFT = /[\u0590-\u08FF\u200F\uFB1D-\uFDFF\uFE70-\uFEFC\u{10800}-\u{10FFF}\u{1E800}-\u{1EFFF}]/u;

/** Matches an element that is ignored for direction, a tag, or text. In stored HTML, `<` and `>` occur only in tags. */
const PART = new RegExp(
  [
    String.raw`<(?<skipped>pre|code|kbd|samp|math)[ >][^]*?</\k<skipped>>`,
    '<a [^>]*class="mention">[^<]*',
    DEFAULT_SUMMARY,
    String.raw`<(?<slash>/?)(?<name>\w+)(?<attributes>[^>]*)>`,
    '(?<text>[^<]+)',
  ].join('|'),
  'g',
);
/** Captures a letter, after skipping entities, URLs, email addresses and unlinked mentions. */
const LETTER = /&#?\w+;|(?:https?:\/\/|www\.)\S+|[\w.+-]{0,64}[@＠][\p{L}\p{N}_.-]+|(?<letter>[\p{L}\u200E\u200F])/giu;
const BLOCK = /^(p|div|h\d|[uod]l|li|d[td]|blockquote|table|caption|t[dh]|figure|figcaption|details|summary)$/;
/** These elements inherit their parent's direction, so that a list's markers stay on one side. */
const HAS_MARKER = /^(li|summary)$/;

interface Block {
  name: string;
  parent?: Block;
  /** Where in the HTML an attribute can be added. */
  at: number;
  /** The directions of the block's own lines, excluding nested blocks. */
  own: Set<Direction>;
  /** The number of lines in each direction, including nested blocks, in order of first occurrence. */
  lines: Map<Direction, number>;
  /** Imported HTML may have a `dir` already. */
  given?: string;
  direction?: Direction;
}

function directionOfLine(text: string): Direction | undefined {
  for (const { groups } of text.matchAll(LETTER)) {
    if (groups?.letter) return RIGHT_TO_LEFT.test(groups.letter) ? 'rtl' : 'ltr';
  }
  return undefined;
}

/** Returns the direction of most of the block's lines. The first line breaks a tie. */
function directionOfBlock({ lines, given }: Block): Direction | undefined {
  if (given === 'ltr' || given === 'rtl') return given;
  return [...lines].sort(([, a], [, b]) => b - a)[0]?.[0];
}

/** The blocks in `root`, in the order of their start tags. */
function readBlocks(html: string, root: Block): Block[] {
  const blocks: Block[] = [];
  let [open, isLineCounted, inlineSpoilers] = [root, false, 0];
  for (const { groups: { slash, name = '', attributes = '', text } = {}, index } of html.matchAll(PART)) {
    const direction = text && !isLineCounted && directionOfLine(text);
    if (direction) {
      isLineCounted = true;
      open.own.add(direction);
      for (let block: Block | undefined = open; block; block = block.parent)
        block.lines.set(direction, (block.lines.get(direction) ?? 0) + 1);
    } else if (name === 'br') {
      isLineCounted = false;
    } else if (name === 'details' && (inlineSpoilers > 0 || attributes.includes('"spoiler"'))) {
      inlineSpoilers += slash ? -1 : 1;
    } else if (BLOCK.test(name)) {
      isLineCounted = false;
      if (!slash) {
        const given = / dir(?:="([^"]*)")?/.exec(attributes)?.slice(1).join();
        open = { name, parent: open, at: index + 1 + name.length, own: new Set(), lines: new Map(), given };
        blocks.push(open);
      } else if (name === open.name) open = open.parent ?? root;
    }
  }
  return blocks;
}

/**
 * Returns the overall direction, and the HTML with `dir` on each block that differs from its parent. A block with a
 * line in the opposite direction gets `data-mixed`, which makes the stylesheet set the direction per line.
 */
export function withDirections(html: string): { direction: Direction; html: string } {
  if (!RIGHT_TO_LEFT.test(html)) return { direction: 'ltr', html };
  const root: Block = { name: '', at: 0, own: new Set(), lines: new Map() };
  const blocks = readBlocks(html, root);
  root.direction = directionOfBlock(root) ?? 'ltr';
  let [marked, from] = ['', 0];
  for (const block of blocks) {
    const around = block.parent?.direction;
    block.direction = (HAS_MARKER.test(block.name) ? undefined : directionOfBlock(block)) ?? around;
    if (block.given !== undefined) continue;
    const dir = block.direction === around ? '' : ` dir="${block.direction}"`;
    const mixed = [...block.own].some((line) => line !== block.direction) ? ' data-mixed' : '';
    marked += html.slice(from, block.at) + dir + mixed;
    from = block.at;
  }
  return { direction: root.direction, html: marked + html.slice(from) };
}
