// Whether the cost of an action follows the size of its subtree, and not that of the thread around it.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createMember } from '@/lib/auth/create-member';
import { deleteComment } from '@/lib/comments/delete';
import { moveSubtree } from '@/lib/moderation/move';
import { restoreComment } from '@/lib/moderation/restore';
import { findFaults } from '@/lib/site/check';
import { closeSite, openSite } from '@/lib/site/open';
import { unwrap } from '@/lib/core/use-case';
import { startPostgres } from '@/scripts/postgres.mjs';
import { BUSH, seedMany, seedPost } from '@/test/seed';
import { alternate, timed } from './statistics';

const SIZES = [900, 9_000, 90_000];

export async function benchSubtrees(): Promise<void> {
  console.log('| Engine | Subtree | Delete | Restore | Move to another post |\n|---|--:|--:|--:|--:|');
  await benchSubtreesOn();
  // A process serves one engine.
  const { url, discard } = await startPostgres({ isDurable: true });
  try {
    const env = { ...process.env, DATABASE_URL: url };
    execFileSync(process.execPath, [fileURLToPath(import.meta.url), 'subtrees-on', url], { env, stdio: 'inherit' });
  } finally {
    discard();
  }
}

export async function benchSubtreesOn(DATABASE_URL?: string): Promise<void> {
  const THICKET_DATA_DIR = mkdtempSync(join(tmpdir(), 'thicket-bench-'));
  try {
    await openSite({ THICKET_DATA_DIR, DATABASE_URL });
    await measureOpenSite(DATABASE_URL ? 'PostgreSQL' : 'SQLite').finally(closeSite);
  } finally {
    rmSync(THICKET_DATA_DIR, { recursive: true });
  }
}

async function measureOpenSite(engine: string): Promise<void> {
  const admin = unwrap(
    await createMember({ email: 'bench@example.com', name: 'Bench', password: 'for the benchmark' }, 'admin'),
  );
  const posts = [await seedPost(), await seedPost()];
  const roots = [];
  for (const size of SIZES) roots.push((await seedMany(posts[0] ?? 0, size, BUSH))[0] ?? 0);

  for (const [index, id] of roots.entries()) {
    let moves = 0;
    const measure = (action: () => Promise<number>) => (): Promise<number> =>
      timed(async () => {
        if ((await action()) !== SIZES[index]) throw new Error('An action did not change the whole subtree.');
      });
    const times = await alternate(
      {
        delete: measure(async () => unwrap(await deleteComment(admin, id, { scope: 'subtree' })).count),
        restore: measure(async () => unwrap(await restoreComment(admin, id, { scope: 'subtree' })).count),
        move: measure(async () => unwrap(await moveSubtree(admin, id, { postId: posts[++moves % 2] ?? 0 })).count),
      },
      { rounds: 3, warmUp: 1 },
    );
    console.log(
      `| ${engine} | ${SIZES[index]?.toLocaleString('en')} | ${Object.values(times)
        .map((ms) => `${ms.toFixed(0)} ms`)
        .join(' | ')} |`,
    );
  }
  const faults = await findFaults();
  if (faults.length > 0) throw new Error(faults[0]?.message);
}
