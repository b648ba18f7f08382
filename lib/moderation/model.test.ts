// Random writes, against a model that is as plain as can be.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countOf, rowOf, seedPost, setSettings } from '@/test/seed';
import { addMember, ok, withEmptySite } from '@/test/site';
import { SEEDED } from '@/test/trees';
import { deleteComment } from '../comments/delete';
import { postComment } from '../comments/reply';
import { vote } from '../comments/vote';
import { findFaults } from '../site/check';
import { inReadingOrder } from '../thread/new-comments';
import { parseThreadOptions } from '../thread/options';
import { loadThreadPage } from '../thread/page';
import { setLocked } from './lock-and-pin';
import { moveSubtree } from './move';
import { loadLog } from './overview';
import { undo } from './undo';

withEmptySite();

interface Node {
  id: number;
  post: number;
  parent?: Node;
  author: number;
  deletedBy?: object;
  locked?: boolean;
  votes: Map<number, number>;
}

const lineage = (node?: Node): Node[] => (node ? [node, ...lineage(node.parent)] : []);

class Model {
  nodes: Node[] = [];
  /** For each log entry, what undoing it does. It returns whether that was possible. */
  undos = new Map<number, () => boolean>();

  constructor(
    readonly members,
    readonly moderator,
    readonly posts: number[],
  ) {}

  subtree(root: Node) {
    return this.nodes.filter((node) => lineage(node).includes(root));
  }

  place(node: Node, parent: Node | undefined, post: number) {
    for (const below of this.subtree(node)) below.post = parent?.post ?? post;
    node.parent = parent;
  }

  async logged(reverse: () => boolean) {
    const [{ id }] = ok(await loadLog(this.moderator, 1)).items;
    expect(this.undos.has(id)).toBe(false);
    this.undos.set(id, reverse);
  }

  async reply(parent: Node | undefined, _other: unknown, n: number) {
    const [author, post] = [this.members[n % 2], parent?.post ?? this.posts[n % 2]];
    const result = await postComment(author, { postId: post, parentId: parent?.id, body: `text ${this.nodes.length}` });
    expect(result.ok).toBe(!parent?.deletedBy && !lineage(parent).some(({ locked }) => locked));
    if (result.ok) this.nodes.push({ id: result.value.id, post, parent, author: author.id, votes: new Map() });
  }

  async delete(node: Node, _other: unknown, n: number) {
    const [actor, scope] = [[...this.members, this.moderator][n % 3], n % 2 ? 'subtree' : 'comment'] as const;
    const doomed = (scope === 'subtree' ? this.subtree(node) : [node]).filter(({ deletedBy }) => !deletedBy);
    const result = await deleteComment(actor, node.id, { scope });
    expect(result.ok).toBe(actor === this.moderator || [node, ...doomed].every(({ author }) => author === actor.id));
    if (!result.ok || doomed.length === 0) return;
    expect(result.value.count).toBe(doomed.length);
    for (const each of doomed) each.deletedBy = doomed;
    await this.logged(() => {
      for (const each of doomed) each.deletedBy = undefined;
      return true;
    });
  }

  async move(node: Node, parent: Node | undefined, n: number) {
    const [from, post] = [{ ...node }, parent?.post ?? this.posts[n % 2]];
    const result = await moveSubtree(this.moderator, node.id, parent ? { parentId: parent.id } : { postId: post });
    expect(result.ok).toBe(!lineage(parent).includes(node));
    if (!result.ok || (parent === node.parent && post === node.post)) return;
    this.place(node, parent, post);
    await this.logged(() => {
      if (node.parent !== parent || (!parent && node.post !== post) || lineage(from.parent).includes(node))
        return false;
      this.place(node, from.parent, from.post);
      return true;
    });
  }

  async lock(node: Node) {
    const locked = (node.locked = !node.locked);
    ok(await setLocked(this.moderator, { commentId: node.id }, locked));
    await this.logged(() => {
      const isPossible = node.locked === locked;
      node.locked = !locked;
      return isPossible;
    });
  }

  async vote(node: Node, _other: unknown, n: number) {
    const [voter, value] = [this.members[n % 2], ((n % 3) - 1) as 1 | 0 | -1];
    const result = await vote(voter, node.id, value);
    expect(result.ok).toBe(!node.deletedBy && node.author !== voter.id);
    if (result.ok) node.votes.set(voter.id, value);
  }

  async undo(_node: unknown, _other: unknown, n: number) {
    if (this.undos.size === 0) return;
    const [id, reverse] = [...this.undos][n % this.undos.size];
    const result = await undo(this.moderator, id);
    expect(result.ok).toBe(reverse());
    if (result.ok) this.undos.set(id, () => true);
  }

  async compare() {
    for (const { id, post, parent, deletedBy, locked, votes } of this.nodes) {
      const row = await rowOf(id);
      const score = [...votes.values()].reduce((sum, value) => sum + value, 0);
      expect([row.postId, row.parentId, row.status, row.lockedAt !== null, row.ups - row.downs]).toEqual([
        post,
        parent?.id ?? null,
        deletedBy ? 'deleted' : 'visible',
        Boolean(locked),
        score,
      ]);
    }
    for (const post of this.posts) {
      const visible = this.nodes.filter((node) => node.post === post && !node.deletedBy);
      const page = await loadThreadPage(null, post, parseThreadOptions({}));
      expect(new Set(inReadingOrder(page.comments).map(({ id }) => id))).toEqual(
        new Set(visible.flatMap(lineage).map(({ id }) => id)),
      );
      expect(await countOf(post)).toBe(visible.length);
    }
  }
}

test('random replies, votes, deletes, moves, locks and undos match the model, and leave the database sound', async () => {
  await setSettings({ commentsPerMinute: 100_000 });
  const [members, moderator] = [[await addMember('Ann'), await addMember('Bob')], await addMember('Mod', 'moderator')];
  const kinds = fc.constantFrom('reply', 'reply', 'reply', 'delete', 'move', 'lock', 'vote', 'undo', 'undo');
  const steps = fc.array(fc.tuple(kinds, fc.nat(999), fc.nat(999), fc.nat(999)), {
    minLength: 20,
    maxLength: 60,
    size: 'max',
  });
  await fc.assert(
    fc.asyncProperty(steps, async (steps) => {
      const model = new Model(members, moderator, [await seedPost(), await seedPost()]);
      for (const [kind, first, second, n] of steps) {
        const [node, other] = [first, second].map((pick) => model.nodes[pick % (model.nodes.length + 1)]);
        await model[node ? kind : 'reply'](node, other, n);
      }
      await model.compare();
      expect(await findFaults()).toEqual([]);
    }),
    // Shrinking a failure would take longer than a whole test run may.
    { ...SEEDED, numRuns: 40, endOnFailure: true },
  );
});
