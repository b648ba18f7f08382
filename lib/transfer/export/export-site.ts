import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { engine } from '@/db/engine/connection';
import { attempt, type Result } from '@/lib/core/use-case';
import { exportText, type Trailer } from './export-text';
import { writeAtomically } from './write-file';

/** Writes the whole site as it is at one moment. A path that ends in .gz is compressed. */
export function exportSite(path: string): Promise<Result<Trailer>> {
  return attempt(() =>
    writeAtomically(path, (draft) =>
      engine().snapshot(async (db) => {
        const trailer: Trailer = { rows: {}, checksum: '' };
        const [text, file] = [exportText(db, trailer), createWriteStream(draft)];
        await (path.endsWith('.gz') ? pipeline(text, createGzip(), file) : pipeline(text, file));
        return trailer;
      }),
    ),
  );
}
