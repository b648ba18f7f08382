// Decides whether a column named "url" holds the page or the author's website.
import { dataOf, valueOf } from '../parsing/values';
import { pageIn } from '../records/page-names';
import { pathKey, siteKey, threadKey } from '@/lib/core/urls/url-key';
import { plainName, type ColumnMap } from './rows/columns';
import { isClearlyPage } from './rows/posts';
import type { Row } from './rows/row';

const MAX_ROWS_COMPARED = 2_000;

interface Sample {
  page?: string;
  author?: string;
  /** The row's post id. */
  post?: string;
  /** A title or a slug, which need not be unique. */
  label?: string;
  outerKey?: string;
  id?: string;
  parentId?: string;
}

/** Maps the "url" column as the page or skips it. Returns the map unchanged if the rows are inconclusive. */
export async function withUrlColumn(map: ColumnMap, rows: AsyncIterable<Row>): Promise<ColumnMap> {
  if ('url' in map || map.skip?.includes('url')) return map;
  const samples: Sample[] = [];
  let column: string | undefined;
  for await (const { layout, cells, valueAt, parent, outerKey } of rows) {
    if (layout.isKnown || cells.url) return map;
    column ??= layout.unread.find((name) => plainName(name) === 'url');
    const value = dataOf(column && valueAt(column));
    const slug = layout.unread.find((name) => /slug$/i.test(name));
    const label = dataOf(cells.post ?? (slug && valueAt(slug)));
    const links = { label, outerKey, id: dataOf(cells.id), parentId: dataOf(parent?.cells.id ?? cells.parent_id) };
    samples.push({ page: pageIn(value), author: valueOf(cells.author), post: dataOf(cells.post_id), ...links });
    if (samples.length === MAX_ROWS_COMPARED) break;
  }
  if (!column) return map;
  const holds = meaningOf(samples);
  if (holds === 'pages') return { ...map, url: column };
  return holds === 'something else' ? { ...map, skip: [...(map.skip ?? []), 'url'] } : map;
}

const keyOf = ({ outerKey }: Sample): string | undefined => outerKey;
const authorOf = ({ author }: Sample): string | undefined => author;
const threadOf = ({ page = '' }: Sample): string => threadKey(page);

/** Whether some group of the samples has more than one value. */
function varies(samples: Sample[], group: (sample: Sample) => unknown, value: (sample: Sample) => unknown): boolean {
  const first = new Map<unknown, unknown>();
  return samples.some((sample) => {
    if (group(sample) === undefined || value(sample) === undefined) return false;
    if (!first.has(group(sample))) first.set(group(sample), value(sample));
    return first.get(group(sample)) !== value(sample);
  });
}

/** Whether most replies have a different URL from their parents, as with permalinks. */
function splitsThreads(samples: Sample[]): boolean {
  const ids = new Set(samples.map(({ id }) => id));
  const places = new Set(samples.map(({ id, page = '' }) => `${id} ${threadKey(page)}`));
  const replies = samples.filter(({ parentId }) => parentId && ids.has(parentId));
  const apart = replies.filter(({ parentId, page = '' }) => !places.has(`${parentId} ${threadKey(page)}`));
  return apart.length > replies.length / 2;
}

/** Whether the outer keys are likelier than the column to be the pages. `isOneBlog` is evidence for the column. */
function contradictsKeys(samples: Sample[], isOneBlog: boolean): boolean {
  const pageOf = ({ page }: Sample): string | undefined => page && pathKey(page);
  const namesPages = samples.some(({ outerKey = '' }) => isClearlyPage(outerKey));
  if (!namesPages && !varies(samples, () => true, keyOf)) return false;
  if (samples.every((sample) => pageOf(sample) === pathKey(pageIn(sample.outerKey) ?? '/?'))) return false;
  return !isOneBlog || (namesPages && (varies(samples, keyOf, pageOf) || varies(samples, pageOf, keyOf)));
}

/** Whether the URLs correlate with the authors rather than with the rows' other page columns. */
function followsAuthors(samples: Sample[], hasGaps: boolean): boolean {
  const labelOf = ({ label }: Sample): string | undefined => label;
  if (varies(samples, threadOf, labelOf) && varies(samples, labelOf, threadOf)) return true;
  if (hasGaps && varies(samples, threadOf, ({ post }) => post)) return true;
  if (varies(samples, threadOf, authorOf)) return false;
  const mostlyHold = (part: 'author' | 'outerKey'): boolean =>
    samples.filter(
      (one) => (one[part]?.length ?? 0) > 2 && plainName(one.page ?? '').includes(plainName(one[part] ?? '')),
    ).length >
    samples.length / 2;
  const hasKeys = varies(samples, () => true, keyOf);
  return hasKeys && samples.some(authorOf) ? !mostlyHold('outerKey') : mostlyHold('author');
}

/** A page column is always filled, and authors share its values. A website column has gaps and one value per author. */
function meaningOf(samples: Sample[]): 'pages' | 'something else' | 'unclear' {
  const filled = samples.filter(({ page }) => page);
  if (filled.length === 0) return 'unclear';
  const siteOf = ({ page }: Sample): string => siteKey(page) ?? '/';
  if (varies(filled, ({ post }) => post, threadOf) || splitsThreads(filled)) return 'something else';

  const homes = filled.filter(({ page = '' }) => siteKey(page) && pathKey(page) === '/').length;
  const [hasGaps, isOneSite] = [filled.length < samples.length, !varies(filled, () => true, siteOf)];
  if (contradictsKeys(samples, isOneSite && !hasGaps && homes < filled.length)) return 'something else';
  const arePaths = filled.every(({ page }) => page?.startsWith('/'));
  const asPages = !arePaths && followsAuthors(filled, hasGaps) ? 'unclear' : 'pages';
  if (arePaths || varies(filled, threadOf, authorOf))
    return homes === filled.length && hasGaps ? 'something else' : asPages;
  if (homes === filled.length && (hasGaps || samples.some(authorOf))) return 'something else';
  if (!samples.some(authorOf) || (isOneSite && (!hasGaps || varies(filled, siteOf, authorOf)))) return asPages;
  return hasGaps || homes > 0 ? 'something else' : 'unclear';
}
