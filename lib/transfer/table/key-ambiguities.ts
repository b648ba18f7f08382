// Refuses an import that would lose the page or the state given by the keys above a JSON list.
import { quoted, type Warnings } from '../import-warnings';
import { refuse } from '@/lib/core/use-case';
import { isShown, statusNamed } from './rows/cells';
import { mapValue, namesPage, OUTER_KEY, plainName, STATE_KEY, type ColumnMap } from './rows/columns';
import { STATE_FIELDS } from './rows/fields';
import { isClearlyPage } from './rows/posts';
import type { Row } from './rows/row';

const MAX_POSTS_COMPARED = 10_000;
const PAGE_PAIR = `url=${OUTER_KEY}`;
const SLUG = /^\w+(-\w+)+$/;

export class KeyAmbiguities {
  /** The first outer key of each post. */
  private readonly outerKeys = new Map<string, string>();

  constructor(
    private readonly map: ColumnMap,
    private readonly warnings: Warnings,
  ) {}

  /** `postId` is the post that the row would go to. */
  check(row: Row, postId: string): void {
    if (row.parent) return;
    this.checkState(row);
    this.checkPage(row, postId);
  }

  private isSettled(key: string): boolean {
    const names = [...(this.map.skip ?? []), ...STATE_FIELDS.map((field) => plainName(this.map[field] ?? ''))];
    return names.includes(plainName(key));
  }

  private checkState(row: Row): void {
    const { stateKey, layout } = row;
    if (!stateKey || statusNamed(stateKey) === 'visible' || this.isSettled(STATE_KEY) || !isShown(row)) return;
    // The advice repeats the detected status column, which a mapped one would otherwise replace.
    const own = layout.columns.status && !this.map.status ? [`status=${layout.columns.status}`] : [];
    refuse(
      'invalid',
      `Nothing was imported, because some rows are in a list named ${quoted(stateKey)}. Give --map the value ` +
        `${mapValue(...own, `status=${STATE_KEY}`)} if that is their state. To leave it unread, give it ` +
        `${mapValue(`skip=${STATE_KEY}`)}.`,
      'map',
    );
  }

  /** Lists under different keys are probably different pages, so they are not merged into one post without asking. */
  private checkPage({ outerKey, cells, layout: { columns, unread } }: Row, postId: string): void {
    if (outerKey === undefined || columns.url || namesPage(this.map) || this.isSettled(OUTER_KEY)) return;
    const pageFields = (['post_id', 'post'] as const).filter((field) => columns[field]);
    // Rows that name their own page may be grouped by anything, such as their year.
    if (pageFields.length > 0 && !isClearlyPage(outerKey)) return;
    if (!this.outerKeys.has(postId) && this.outerKeys.size < MAX_POSTS_COMPARED) {
      this.outerKeys.set(postId, outerKey);
      if ((isClearlyPage(outerKey) || SLUG.test(outerKey)) && !cells.url) {
        const advice = `If it is their page, use --map ${PAGE_PAIR}`;
        this.warnings.add(`The key above some rows was not imported. ${advice}`, quoted(outerKey));
      }
    }
    const earlier = this.outerKeys.get(postId) ?? outerKey;
    if (earlier === outerKey) return;

    const unset = pageFields.map((field) => `${field}=`);
    const asPages =
      unset.length > 0 ? `give --map the value ${mapValue(PAGE_PAIR, ...unset)}` : `use --map ${PAGE_PAIR}`;
    const url = !this.map.skip?.includes('url') && unread.find((name) => plainName(name) === 'url');
    const sentences = [
      `The rows are in several lists, such as under ${quoted(earlier)} and ${quoted(outerKey)}.`,
      `If these are pages, ${asPages}.`,
      url && `Otherwise give it ${mapValue(`url=${url}`)} if ${quoted(url)} is the article, and not its author’s site.`,
      `To leave the keys unread, use --map skip=${OUTER_KEY}.`,
    ];
    refuse('invalid', sentences.filter(Boolean).join(' '), 'map');
  }
}
