// Many tables have a text, a date and a name. This refuses those whose other columns show that they hold no comments.
import { quoted } from '../import-warnings';
import { refuse } from '@/lib/core/use-case';
import { plainName, type ColumnMap } from './rows/columns';
import type { Row } from './rows/row';

/** A table is of a kind if each pattern matches one of its cells, written as `plainname=value`. */
const KINDS: [kind: string, ...marks: RegExp[]][] = [
  [
    'articles',
    /^title=/,
    /^(slug|(custom|post)?excerpt|(featured?|cover)image|tags|categories|labels|comments?count|numcomments|selftext|posttype|readingtime)=/,
  ],
  ['lines of a log', /^((log)?level(name)?|severity)=(trace|debug|info|notice|warn(ing)?|error|critical|fatal)$/i],
  ['mail', /^subject=/, /^(to|cc|bcc|recipients?)=/],
  ['commits', /^(sha|commit(hash|sha)?)=[\da-f]{7,}$/],
  ['products', /^(sku|price)=/, /^(stock|instock|quantity|brand|currency)=/],
];

/** Skips the check if the row has a parent or a post, or if `--map` names its text column. */
export function requireComments(
  { layout: { columns, unread, isKnown }, where, parent, post, valueAt }: Row,
  map: ColumnMap,
): void {
  if (isKnown || parent || post || columns.parent_id || columns.post_id || map.body || map.body_html) return;
  const names = [columns.post ?? '', ...unread];
  for (const [kind, ...marks] of KINDS) {
    const found = marks.flatMap(
      (mark) => names.find((name) => mark.test(`${plainName(name)}=${valueAt(name)?.trim() ?? ''}`)) ?? [],
    );
    if (found.length < marks.length) continue;
    const cause = `${where} has ${found.map((name) => quoted(name)).join(' and ')}, and no parent`;
    refuse(
      'invalid',
      `The rows look like ${kind}, not comments: ${cause}. If they are comments, name their text with --map body=COLUMN.`,
      'map',
    );
  }
}
