// Whether the cost of an action follows the size of its subtree, and not that of the thread around it.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createMember } from '@/lib/accounts/create-member';
import { deleteComment } from '@/lib/comments/delete';
import { moveSubtree } from '@/lib/moderation/move';
import { restoreComment } from '@/lib/moderation/restore';
import { findFaults } from '@/lib/site/check';
import { closeSite, openSite } from '@/lib/site/open';
import { unwrap } from '@/lib/use-case';
import { BUSH, seedMany, seedPost } from '@/test/seed';
import { alternate, timed } from './statistics';

const SIZES = [900, 9_000, 90_000];

export async function benchSubtrees(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'thicket-bench-'));
  await openSite({ THICKET_DATA_DIR: folder });
  const admin = unwrap(
    await createMember({ email: 'bench@example.com', name: 'Bench', password: 'for the benchmark' }, 'admin'),
  );
  const posts = [await seedPost(), await seedPost()];
  const roots = [];
  for (const size of SIZES) roots.push((await seedMany(posts[0] ?? 0, size, BUSH))[0] ?? 0);

  console.log('| Subtree | Delete | Restore | Move to another post |\n|--:|--:|--:|--:|');
  for (const [index, id] of roots.entries()) {
    let moves = 0;
    const measure = (action: () => Promise<number>) => (): Promise<number> =>
      timed(async () => {
        if ((await action()) !== SIZES[index]) throw new Error('An action did not change the whole subtree.');
      });
    const times = await alternate(
      {
        delete: measure(async () => unwrap(await deleteComment(admin, id, { scope: 'subtree' })).count),
        restore: measure(async () => unwrap(await restoreComment(admin, id, { scope: 'subtree' }))),
        move: measure(async () => unwrap(await moveSubtree(admin, id, { postId: posts[++moves % 2] ?? 0 }))),
      },
      { rounds: 3, warmUp: 1 },
    );
    console.log(
      `| ${SIZES[index]?.toLocaleString('en')} | ${Object.values(times)
        .map((ms) => `${ms.toFixed(0)} ms`)
        .join(' | ')} |`,
    );
  }
  const faults = await findFaults();
  await closeSite();
  rmSync(folder, { recursive: true });
  if (faults.length > 0) throw new Error(faults[0]?.message);
}
