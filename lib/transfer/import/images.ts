import { reader } from '@/db/engine/connection';
import { findImages, insertImage, type ImageRow } from '@/db/queries/site/images';
import { readExport } from '../export/read-export';
import { discardUnused } from '@/lib/images/uses';
import type { Input } from '../parsing/input';
import { writeBatch } from '@/db/engine/batches';

/**
 * Stores the images of a validated Thicket export, runs `writeTexts`, and then deletes the images that no added text
 * uses.
 */
export async function withImagesOf<Value>(input: Input, writeTexts: () => Promise<Value>): Promise<Value> {
  const added: number[] = [];
  for await (const { table, row } of readExport(input.text({ isQuiet: true }))) {
    // An export has its images before its posts.
    if (table.name === 'posts') break;
    const image = row as ImageRow;
    if (table.name !== 'images' || (await findImages(reader(), [image.name])).length > 0) continue;
    const own = { ...image, id: undefined, memberId: null, uploadedAt: Date.now() };
    added.push(...(await writeBatch((tx) => insertImage(tx, own))));
  }
  const written = await writeTexts();
  await discardUnused(added);
  return written;
}
