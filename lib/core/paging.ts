import type { Slice } from '@/db/queries/sql-parts';
import { LIST_PAGE_SIZE } from './limits';

export interface Paged<Item> {
  items: Item[];
  page: number;
  hasMore: boolean;
}

/** Loads one row more than a page, to learn whether another page follows. */
export async function paged<Item>(
  page: number,
  load: (slice: Slice) => Promise<Item[]>,
  size = LIST_PAGE_SIZE,
): Promise<Paged<Item>> {
  const rows = await load({ limit: size + 1, offset: (page - 1) * size });
  return { items: rows.slice(0, size), page, hasMore: rows.length > size };
}

export function mapPaged<Row, Item>(rows: Paged<Row>, toItem: (row: Row) => Item): Paged<Item> {
  return { ...rows, items: rows.items.map(toItem) };
}
