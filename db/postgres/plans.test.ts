// The planner relies on statistics, and a large delete makes them stale immediately.
import { sql } from 'drizzle-orm';
import { expect, test } from 'vitest';
import { deleteComment } from '@/lib/comments/delete';
import { REMOVED } from '@/lib/moderation-log/record';
import { BUSH, rowOf, seedMany, seedPost } from '@/test/seed';
import { addMember, ok, POSTGRES, withEmptySite } from '@/test/site';
import { selected, type Selection } from '../queries/comments/comment-status';
import { reader } from '../engine/connection';

withEmptySite();

const SIZE = 3_000;

const rowsHandled = (step): number =>
  (step['Actual Rows'] + (step['Rows Removed by Filter'] ?? 0)) * step['Actual Loops'] +
  (step.Plans ?? []).reduce((sum, below) => sum + rowsHandled(below), 0);

test.runIf(POSTGRES)(
  'choosing a subtree’s comments handles rows in proportion to it, with stale statistics',
  async () => {
    const [admin, post] = [await addMember('Boss', 'admin'), await seedPost()];
    const [root] = await seedMany(post, SIZE, BUSH);
    await reader().run(sql`alter table comments set (autovacuum_enabled = false)`);
    await reader().run(sql`analyze`);
    await reader().run(sql`update comments set author_id = ${admin.id}`);
    ok(await deleteComment(admin, root, { scope: 'subtree' }));
    const { entryId } = await rowOf(root);

    const selections: Selection[] = [
      { subtreeOf: root, entryId },
      { subtreeOf: root, authorId: admin.id },
      { entryId },
    ];
    for (const selection of selections) {
      const query = sql`select id from comments where ${selected({ ...selection, statuses: REMOVED })}`;
      const [[[{ Plan }]]] = await reader().values(sql`explain (analyze, format json) ${query}`);
      expect(Plan['Actual Rows']).toBe(SIZE);
      expect(rowsHandled(Plan), JSON.stringify(selection)).toBeLessThan(20 * SIZE);
    }
  },
);
