// The list of past imports, with what each has added.
import { reader, transaction } from '@/db/engine/connection';
import { yieldToEventLoop } from '@/db/engine/batches';
import {
  findImport,
  importKeysAfter,
  importOrigins,
  insertImport,
  listImports,
  type ImportRow,
} from '@/db/queries/transfer/imports';
import { SAMPLE_KEY } from '@/db/queries/transfer/whole-site';
import type { ImportStatus } from '@/db/vocabulary';
import { requireAdmin, type Actor } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { mapPaged, paged, type Paged } from '@/lib/core/paging';
import { attempt, refuse, type Result } from '@/lib/core/use-case';
import { sizeOf, withIds } from './id-ranges';
import { originOfKey } from '../records/keys';

const KEYS_PER_BATCH = 5_000;

export interface PastImport {
  id: number;
  format: string;
  status: ImportStatus;
  /** This and `createdAt` are null for what an earlier release imported. */
  fileName: string | null;
  createdAt: number | null;
  postCount: number;
  commentCount: number;
}

/**
 * Earlier releases did not record imports. If none is recorded, this creates one for each origin among the stored
 * import keys.
 */
export async function listEarlierImports(): Promise<void> {
  if ((await importOrigins(reader())).length > 0) return;
  const origins = new Map<string, Record<'posts' | 'comments', number[]>>();
  for (const table of ['posts', 'comments'] as const) {
    for (let after: string | undefined = ''; after !== undefined; await yieldToEventLoop()) {
      const rows = await importKeysAfter(reader(), table, after, KEYS_PER_BATCH);
      for (const [key, id] of rows) {
        const ids = origins.get(originOfKey(key)) ?? { posts: [], comments: [] };
        if (!key.startsWith(SAMPLE_KEY)) origins.set(originOfKey(key), ids);
        ids[table].push(id);
      }
      after = rows.at(-1)?.[0];
    }
  }
  if (origins.size === 0) return;
  const rows = [...origins]
    .map(([origin, ids]) => ({ origin, postIds: withIds([], ids.posts), commentIds: withIds([], ids.comments) }))
    .sort((a, b) => (a.postIds[0]?.[0] ?? 0) - (b.postIds[0]?.[0] ?? 0));
  await transaction(async (tx) => {
    if ((await importOrigins(tx)).length > 0) return;
    for (const row of rows) await insertImport(tx, { ...row, status: 'standing' });
  });
}

function toPastImport({ id, origin, status, fileName, createdAt, postIds, commentIds }: ImportRow): PastImport {
  const format = origin.split(':', 1)[0] ?? '';
  return { id, format, status, fileName, createdAt, postCount: sizeOf(postIds), commentCount: sizeOf(commentIds) };
}

/** Newest first, without a permission check. */
export async function pastImports(page: number): Promise<Paged<PastImport>> {
  await listEarlierImports();
  return mapPaged(await paged(page, (slice) => listImports(reader(), slice)), toPastImport);
}

export function loadImports(actor: Actor, page: number): Promise<Result<Paged<PastImport>>> {
  return attempt(async () => {
    requireAdmin(actor);
    return pastImports(page);
  });
}

export function noSuchImport(): never {
  refuse('not-found', t('There is no such import.'));
}

export function loadImport(actor: Actor, id: number): Promise<Result<PastImport>> {
  return attempt(async () => {
    requireAdmin(actor);
    return toPastImport((await findImport(reader(), id)) ?? noSuchImport());
  });
}
