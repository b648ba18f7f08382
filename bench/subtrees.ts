// Shows whether the cost of an action follows the size of its subtree, and not that of the thread around it.
// PostgreSQL takes about three times as long as SQLite for the largest. Most of that is the bare UPDATE: it adds a new
// version of each row to every index, while SQLite touches only the indexes whose columns changed.
import { createMember } from '@/lib/auth/create-member';
import { deleteComment } from '@/lib/comments/delete';
import { moveSubtree } from '@/lib/moderation/move';
import { restoreComment } from '@/lib/moderation/restore';
import { findFaults } from '@/lib/site/check';
import { closeSite, openSite } from '@/lib/site/open';
import { unwrap } from '@/lib/core/use-case';
import { BUSH, seedMany, seedPost } from '@/test/seed';
import { ms, printRow } from './pages/report';
import { onEngines, type EngineName } from './setup';
import { alternate, timed } from './statistics';

const SIZES = [900, 9_000, 90_000];

export function benchSubtrees({ engine }: { engine?: EngineName }): Promise<void> {
  return onEngines(engine, async (storage, engineLabel) => {
    await openSite(storage);
    console.log(`| Subtree on ${engineLabel} | Delete | Restore | Move to another post |\n|--:|--:|--:|--:|`);
    await measureOpenSite().finally(closeSite);
    console.log();
  });
}

async function measureOpenSite(): Promise<void> {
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
    printRow([SIZES[index]?.toLocaleString('en') ?? '', ...Object.values(times).map(ms)]);
  }
  const faults = await findFaults();
  if (faults.length > 0) throw new Error(faults[0]?.message);
}
