// Records the ids that an import adds, in the same transactions. An import that adds nothing is not recorded.
import { reader, transaction } from '@/db/engine/connection';
import type { Db, Tx } from '@/db/engine/engine';
import {
  findImport,
  insertImport,
  unfinishedImports,
  updateImport,
  type ImportRow,
} from '@/db/queries/transfer/imports';
import type { IdRange } from '@/db/vocabulary';
import { oneLine } from '@/lib/core/input';
import { refuse } from '@/lib/core/use-case';
import { inPieces, withIds } from './id-ranges';
import type { StagedFile } from './read';
import { writeBatch } from '@/db/engine/batches';

/** A batch ends at this many comments or characters, so that a member's reply never waits long behind it. */
export const BATCH_ROWS = 500;
export const BATCH_LENGTH = 500_000;

type Kind = 'postIds' | 'commentIds';

export class Ledger {
  /** Set once the import is in the list. */
  id?: number;
  private file = { origin: '', fingerprint: '' };
  private earlierPosts: IdRange[] = [];

  constructor(private readonly fileName: string) {}

  /** Call it once the file has been read. If an import of the same file is unfinished, this one continues it. */
  async open(origin: string, { fingerprint, warnings }: StagedFile): Promise<void> {
    this.file = { origin, fingerprint };
    for (const row of await unfinishedImports(reader(), origin)) {
      if (row.fingerprint === fingerprint) {
        [this.id, this.earlierPosts] = [row.id, row.postIds];
        warnings.add(`This continues the unfinished import ${row.id}, and one undo removes both parts`);
      } else {
        warnings.add(`The import ${row.id} stays unfinished, because it had another file or other options`);
      }
    }
  }

  /** The posts that the import had made before it was interrupted. */
  earlierPostIds(): Set<number> {
    return new Set(Array.from(inPieces(this.earlierPosts, 1), ([id]) => id));
  }

  /** Writes one batch, and lists the ids that `insert` returns. */
  async write(kind: Kind, insert: (tx: Tx) => Promise<number[]>): Promise<number[]> {
    const [id, added] = await writeBatch(async (tx) => {
      const ids = await insert(tx);
      return [ids.length > 0 ? await this.note(tx, kind, ids) : this.id, ids] as const;
    });
    this.id = id;
    return added;
  }

  private async note(tx: Tx, kind: Kind, ids: number[]): Promise<number> {
    const row =
      (await this.findRow(tx)) ??
      (await insertImport(tx, {
        ...{ ...this.file, status: 'unfinished', postIds: [], commentIds: [] },
        fileName: oneLine(this.fileName),
        createdAt: Date.now(),
      }));
    await updateImport(tx, row.id, { [kind]: withIds(row[kind], ids) });
    return row.id;
  }

  async finish(): Promise<void> {
    if (!this.id) return;
    await transaction(async (tx) => {
      const row = await this.findRow(tx);
      if (row) await updateImport(tx, row.id, { status: 'standing', fingerprint: null });
    });
  }

  private async findRow(db: Db): Promise<ImportRow | undefined> {
    const { origin, fingerprint } = this.file;
    // Another process may have begun to import the same file.
    if (!this.id) return (await unfinishedImports(db, origin)).find((row) => row.fingerprint === fingerprint);
    const row = await findImport(db, this.id);
    if (row?.status !== 'unfinished' && row?.status !== 'standing')
      refuse('conflict', 'The import was undone while it ran.');
    return row;
  }
}
