// Finds by content the comments that an earlier release imported under different keys, because it read other systems'
// files as tables and grouped some tables' rows differently.
import { reader } from '@/db/engine/connection';
import { commentsOfOrigins, postKeysOf } from '@/db/queries/transfer/imported';
import { Pairing } from '@/db/queries/transfer/pairing';
import { originOfKey, piece, tableTextOf } from '../records/keys';
import { namedOrigin } from './origin';
import type { StagedFile } from './read';

const PAGE = 500;

/** `siteIds` has the comments already found by key. Returns the site id of each further match, by stage number. */
export async function findTableTwins(file: StagedFile, siteIds: Int32Array): Promise<Map<number, number>> {
  const { stage, options, mayHaveTwins } = file;
  const prefix = options.source ? `${namedOrigin('table', options.source)}/` : 'table:.';
  const isAnyNew = siteIds.includes(0, 1);
  if (!mayHaveTwins || !isAnyNew || !(await postKeysOf(reader(), 'table')).some((key) => key.startsWith(prefix)))
    return new Map();

  const pairing = new Pairing();
  try {
    for (let number = 1; number <= stage.size; number++) {
      const { id, createdAt = null, tableText } = stage.comment(number);
      if (!siteIds[number] && tableText !== undefined)
        pairing.addStaged(number, { id: piece(id), time: createdAt, text: tableText });
    }
    const found = new Set(siteIds);
    for (let afterId: number | undefined = 0; afterId !== undefined;) {
      const rows = await commentsOfOrigins(reader(), prefix, afterId, PAGE);
      for (const { id, key, createdAt, body } of rows) {
        const marks = { id: key.slice(key.lastIndexOf('/') + 1), time: createdAt, text: tableTextOf(body) };
        if (!found.has(id)) pairing.addStored(id, originOfKey(key), marks);
      }
      afterId = rows.at(-1)?.id;
    }
    return new Map(pairing.pairs());
  } finally {
    pairing.close();
  }
}
