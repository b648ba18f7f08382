import { createHash } from 'node:crypto';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { engine } from '@/db/engine/connection';
import type { Db } from '@/db/engine/engine';
import { readRows } from '@/db/queries/transfer/read-rows';
import { EXPORTED } from '@/db/queries/transfer/tables';
import { isObject } from '../parsing/json';
import { EXPORT_VERSION } from './read-export';

const CHUNK_LENGTH = 65_536;

/** The last line of an export. */
export interface Trailer {
  rows: Record<string, number>;
  checksum: string;
}

/** Streams a gzipped export. Destroying the stream ends the export. */
export function exportStream(): Readable {
  const gzip = createGzip();
  engine()
    .snapshot((db) => pipeline(exportText(db, { rows: {}, checksum: '' }), gzip))
    .catch((error: Error) => gzip.destroy(error));
  return gzip;
}

/** The export has no timestamp or host name, so the same site always gives the same bytes. */
export async function* exportText(db: Db, trailer: Trailer): AsyncGenerator<string> {
  const hash = createHash('sha256');
  let chunk = `${JSON.stringify({ format: 'thicket', version: EXPORT_VERSION })}\n`;
  for (const table of EXPORTED) {
    const { binaryColumn } = table;
    let rows = 0;
    for await (const row of readRows(db, table)) {
      rows++;
      if (binaryColumn) row[binaryColumn] = (row[binaryColumn] as Buffer).toString('base64');
      chunk += `${JSON.stringify({ table: table.name, row }, withSortedKeys(row))}\n`;
      if (chunk.length < CHUNK_LENGTH) continue;
      hash.update(chunk);
      yield chunk;
      chunk = '';
    }
    trailer.rows[table.name] = rows;
  }
  trailer.checksum = `sha256:${hash.update(chunk).digest('hex')}`;
  yield `${chunk}${JSON.stringify(trailer)}\n`;
}

/** An engine may give back a JSON column with its keys in another order. */
function withSortedKeys(row: object): ((key: string, value: unknown) => unknown) | undefined {
  if (!Object.values(row).some((value) => value && typeof value === 'object')) return undefined;
  return (key, value) =>
    key !== '' && value !== row && isObject(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
}
