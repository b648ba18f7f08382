// Rules that preserve text which CommonMark and GFM tables would drop.
import type { MarkdownIt, StateBlock, StateCore, Token } from 'markdown-it';

/** Appends the cells beyond the header's width to the row's last cell. */
function keepSurplusCells(state: StateBlock): void {
  const first = state.tokens.findLastIndex(({ type }) => type === 'tr_open');
  const line = state.tokens[first]?.map?.[0] ?? 0;
  const row = state.src.slice((state.bMarks[line] ?? 0) + (state.tShift[line] ?? 0), state.eMarks[line]).trim();
  const cells = row.replace(/^\||(?<!\\)\|$/g, '').split(/(?<!\\)\|/);
  // Each cell is three tokens.
  const surplus = cells.slice((state.tokens.length - first - 1) / 3).map((cell) => cell.trim());
  const last = state.tokens.at(-2);
  if (last && surplus.some(Boolean)) last.content = [last.content, ...surplus].join(' | ');
}

/** Shows an unused link definition as text, because `[Edit]: typo` parses as one. */
function showUnusedDefinitions(state: StateCore): void {
  const used = new Set<unknown>();
  for (const { children } of state.tokens) {
    for (const { type, meta } of children ?? []) if (type === 'link_open' || type === 'image') used.add(meta?.label);
  }
  state.tokens = state.tokens.flatMap((token) => {
    if (token.type !== 'reference_definition') return token;
    // Only the first definition of a label counts.
    if (used.delete(token.meta?.label)) return [];
    const line = Object.assign(new state.Token('inline', '', 0), { content: `\\${token.content}`, children: [] });
    // Parsed without references, so that the label does not become a link.
    state.md.inline.parse(
      line.content,
      state.md,
      { ...state.env, references: undefined, footnotes: undefined },
      line.children,
    );
    const paragraph = (type: string, nesting: 1 | -1): Token =>
      Object.assign(new state.Token(type, 'p', nesting), { block: true });
    return [paragraph('paragraph_open', 1), line, paragraph('paragraph_close', -1)];
  });
}

/** Keeps the typed numbers, as in a list of years. Repeated numbers, as in `1. 1. 1.`, are incremented. */
function keepItemNumbers({ tokens }: StateCore): void {
  const lists: { opening: Token; typed?: number; shown?: number }[] = [];
  for (const token of tokens) {
    if (token.type === 'ordered_list_open') lists.push({ opening: token });
    if (token.type === 'ordered_list_close') lists.pop();
    const list = token.type === 'list_item_open' && token.info !== '' && lists.at(-1);
    if (!list) continue;
    const [typed, next] = [Number(token.info), (list.shown ?? Number(token.info) - 1) + 1];
    list.shown = typed === list.typed ? next : typed;
    list.typed = typed;
    if (list.shown !== next) token.attrSet('value', typed);
    // The usual indent would cut such a number off.
    if (list.shown >= 100) list.opening.attrSet('class', list.shown >= 10_000 ? 'wider' : 'wide');
  }
}

export function preserveText({ block, core }: MarkdownIt): void {
  // These hooks run during block parsing, the only stage at which lines lack their quote and list markers.
  block.State = class extends block.State {
    override push(type: string, tag: string, nesting: Token['nesting']): Token {
      if (type === 'tr_close' && this.tokens.at(-1)?.type === 'td_close') keepSurplusCells(this);
      return super.push(type, tag, nesting);
    }
  };
  const tokenize = block.tokenize.bind(block);
  block.tokenize = (state, start, end) => {
    const from = state.tokens.length;
    tokenize(state, start, end);
    for (const token of state.tokens.slice(from)) {
      if (token.type !== 'reference_definition' || !token.map) continue;
      token.content ||= state.getLines(...token.map, state.blkIndent, false).trim();
    }
  };
  core.ruler.disable('strip_references');
  core.ruler.after('inline', 'unused_definitions', showUnusedDefinitions);
  core.ruler.push('item_numbers', keepItemNumbers);
}
