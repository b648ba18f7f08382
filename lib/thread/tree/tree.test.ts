import fc from 'fast-check';
import { expect, test } from 'vitest';
import { forestRows, SEEDED } from '@/test/trees';
import { choose, pageEnd, pageStart } from './choose';
import { narrowed, nest, pathTo, walk } from './nest';

const all = () => true;
const ofOneByte = (row) => ({ ...row, bytes: 1 });
const childrenOf = (node) => node.children;

test('nesting agrees with following each row’s parents, whatever the order of the rows', async () => {
  await fc.assert(
    fc.asyncProperty(forestRows(60), async (rows) => {
      const isWanted = ({ order }) => order % 3 > 0;
      const lineage = (id) => (id === null ? [] : [...lineage(rows.find((row) => row.id === id).parentId), id]);
      const kept = new Set(rows.filter(isWanted).flatMap(({ id }) => lineage(id)));
      const { roots, byId } = await nest(rows, isWanted);

      expect([...walk(roots)].map(([node]) => node.item.id).sort()).toEqual([...kept].sort());
      expect(byId.size).toBe(kept.size);
      for (const [node, depth] of walk(roots)) {
        const below = rows.filter(({ id }) => kept.has(id) && lineage(id).includes(node.item.id));
        expect(pathTo(node).map(({ item }) => item.id)).toEqual(lineage(node.item.id));
        expect([depth, node.size, node.wanted]).toEqual([
          pathTo(node).length,
          below.length,
          below.filter(isWanted).length,
        ]);
      }
    }),
    { ...SEEDED, numRuns: 60 },
  );
});

test('narrowing a tree gives what nesting only the wanted rows gives', async () => {
  const isWanted = ({ order }) => order % 3 === 0;
  const shape = ({ byId, roots }) => [
    roots.map(({ item }) => item.id).sort(),
    [...byId]
      .map(([id, { parent, children, size, wanted }]) => [id, parent?.item.id, children.length, size, wanted])
      .sort(),
  ];
  await fc.assert(
    fc.asyncProperty(forestRows(60), async (rows) => {
      expect(shape(await narrowed(await nest(rows, all), isWanted))).toEqual(shape(await nest(rows, isWanted)));
    }),
    SEEDED,
  );
});

test('a chain 100,000 deep, given from the bottom, needs no stack', async () => {
  const rows = Array.from({ length: 100_000 }, (_, index) => ({ id: index + 1, parentId: index || null })).reverse();
  const { roots } = await nest(rows, all);
  expect(roots[0].size).toBe(100_000);
  expect([...walk(roots)].at(-1)[1]).toBe(100_000);
});

test('a row without its parent becomes a root, and a loop is dropped', async () => {
  const { roots, byId } = await nest(
    [
      { id: 1, parentId: 9 },
      { id: 2, parentId: 3 },
      { id: 3, parentId: 2 },
    ],
    all,
  );
  expect([roots.length, [...byId.keys()]]).toEqual([1, [1]]);
});

test('a page fills its budget, keeps to its depth, holds the sought path, and has no reply without its parent', async () => {
  await fc.assert(
    fc.asyncProperty(forestRows(300), fc.integer({ min: 25, max: 120 }), fc.nat(), async (rows, nodes, pick) => {
      fc.pre(rows.length > 0);
      const budget = { nodes, bytes: Infinity };
      const { roots, byId } = await nest(rows.map(ofOneByte), all);
      const path = pathTo(byId.get((pick % rows.length) + 1));
      const start = pageStart(roots, roots.indexOf(path[0]), budget);
      const branches = roots.slice(start, pageEnd(roots, start, budget));
      const chosen = choose(branches, { budget, maxDepth: 10, childrenOf, path: path.slice(0, 10) });

      expect(branches).toContain(path[0]);
      expect(chosen.size).toBe(Math.min(nodes, [...walk(branches)].filter(([, depth]) => depth <= 10).length));
      expect(path.slice(0, 10).every((node) => chosen.has(node))).toBe(true);
      expect([...chosen].every((node) => pathTo(node).length <= 10 && (!node.parent || chosen.has(node.parent)))).toBe(
        true,
      );
    }),
    SEEDED,
  );
});

test('one huge branch does not crowd out the small ones after it', async () => {
  const huge = Array.from({ length: 5000 }, (_, index) => ({ id: index + 1, parentId: index ? 1 : null }));
  const small = Array.from({ length: 200 }, (_, index) => ({
    id: 6000 + index,
    parentId: index % 4 ? 5999 + index : null,
  }));
  const { roots, byId } = await nest([...huge, ...small].map(ofOneByte), all);
  const budget = { nodes: 500, bytes: Infinity };
  const chosen = choose(roots.slice(0, pageEnd(roots, 0, budget)), { budget, maxDepth: 25, childrenOf });
  expect(small.every(({ id }) => chosen.has(byId.get(id)))).toBe(true);
  expect(chosen.size).toBe(500);
});
