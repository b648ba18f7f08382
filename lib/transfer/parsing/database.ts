import { existsSync } from 'node:fs';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readBytes, type StoredFile } from './bytes';

/** This byte of the header is 2 in a database that uses a write-ahead log. */
const WAL_BYTE = 18;

/**
 * Returns a path that SQLite can open without creating files beside the original: a temporary copy if the file is
 * compressed or would get a write-ahead log. An existing log may hold the newest rows, so such a file is opened in
 * place.
 */
export async function openablePath(file: StoredFile): Promise<{ path: string; release: () => Promise<void> }> {
  let start: Buffer | undefined;
  for await (start of readBytes(file)) break;
  const wouldCreateLog = start?.[WAL_BYTE] === 2 && !existsSync(`${file.path}-wal`);
  if (!file.isGzip && !wouldCreateLog) return { path: file.path, release: async () => {} };

  const folder = await mkdtemp(join(tmpdir(), 'thicket-import-'));
  const [path, release] = [join(folder, 'copy.db'), () => rm(folder, { recursive: true, force: true })];
  try {
    await writeFile(path, readBytes(file));
  } catch (error) {
    await release();
    throw error;
  }
  return { path, release };
}
