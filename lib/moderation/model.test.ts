// Compares random writes with a minimal model, in which only a moderator can hide what someone else wrote.
// undo-model.test.ts adds bans, pins, roles, tags, restores and imports, with edits between them.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countOf, rowOf, seedPost, setSettings } from '@/test/seed';
import { addMember, ok, POSTGRES, reloaded, withEmptySite } from '@/test/site';
import { SEEDED } from '@/test/trees';
import { deleteAccount } from '../accounts/delete-account';
import { deleteComment } from '../comments/delete';
import { postComment } from '../comments/reply';
import { vote } from '../comments/vote';
import { deletePost } from '../posts/delete';
import { loadPostDetails } from '../posts/find';
import { editPost } from '../posts/write';
import { findFaults } from '../site/check';
import { inReadingOrder } from '../thread/new-comments';
import { parseThreadOptions } from '../thread/options';
import { loadThreadPage } from '../thread/page';
import { judge } from './judge';
import { setLocked } from './lock-and-pin';
import { banMember, unbanMember } from './members/members';
import { moveSubtree } from './move';
import { loadLog } from './read-log';
import { undo } from './undo';

withEmptySite();

interface Post {
  id: number;
  author: number;
  isDraft?: boolean;
  isHeld?: boolean;
  /** It is held, and nobody else has commented, so it needs no placeholder. */
  isHeldWhole?: boolean;
  isDeleted?: boolean;
  isTextDeleted?: boolean;
  isErased?: boolean;
  revision?: number;
  /** Its author deleted their account after others had commented. */
  keptThread?: boolean;
}

interface Node {
  id: number;
  post: Post;
  parent?: Node;
  author: number;
  deletedBy?: object;
  isErased?: boolean;
  locked?: boolean;
  /** The locks and unlocks, and the moves, that have not been undone. Only the latest of each can be. */
  locks: object[];
  moves: object[];
  votes: Map<number, number>;
}

const lineage = (node?: Node): Node[] => (node ? [node, ...lineage(node.parent)] : []);
const isPublic = (post: Post) => !post.isDraft && !post.isHeldWhole && !post.isDeleted;
const canRead = (actor, post: Post) =>
  !post.isDeleted && (isPublic(post) || actor.id === post.author || (post.isHeldWhole && actor.role === 'moderator'));

let joined = 0;
/** How often each kind of step changed something, across all runs. */
const done: Record<string, number> = {};
const tally = (kind: string) => void (done[kind] = (done[kind] ?? 0) + 1);

class Model {
  members = [];
  posts: Post[] = [];
  nodes: Node[] = [];
  /** For each log entry, what undoing it does. It returns whether that was possible. */
  undos = new Map<number, { reverse: () => boolean; post?: Post }>();

  constructor(readonly moderator) {}

  async join(seat: number) {
    this.members[seat] = await addMember(`Member ${++joined}`);
    await this.write(undefined, undefined, seat);
  }

  async write(_node: unknown, _other: unknown, n: number) {
    const author = this.members[n % 2];
    this.posts.push({ id: await seedPost(author), author: author.id });
  }

  postFor(n: number) {
    return this.posts[Math.floor(n / 6) % this.posts.length];
  }

  subtree(root: Node) {
    return this.nodes.filter((node) => lineage(node).includes(root));
  }

  isDiscussed(post: Post) {
    return this.nodes.some((node) => node.post === post && node.author !== post.author && !node.isErased);
  }

  readable() {
    return this.nodes.filter((node) => !node.deletedBy && isPublic(node.post));
  }

  place(node: Node, parent: Node | undefined, post: Post) {
    for (const below of this.subtree(node)) below.post = parent?.post ?? post;
    node.parent = parent;
  }

  async logged(kind: string, reverse: () => boolean) {
    const [{ id, postId }] = ok(await loadLog(this.moderator, 1)).items;
    expect(this.undos.has(id)).toBe(false);
    this.undos.set(id, { reverse, post: this.posts.find((post) => post.id === postId) });
    tally(kind);
  }

  /** Runs a plain member's step, and checks that everything others wrote is as readable as before. */
  async sparingOthers(actor, step: () => Promise<void>) {
    const others = () => this.readable().filter(({ author }) => author !== actor.id);
    const before = others();
    await step();
    if (actor === this.moderator) return;
    expect(others()).toEqual(before);
    await this.compareThreads();
  }

  /** Returns an undo function, which says whether it restored any comment. */
  hide(doomed: Node[]) {
    for (const each of doomed) each.deletedBy = doomed;
    return () => {
      const kept = doomed.filter(({ isErased }) => !isErased);
      for (const each of kept) each.deletedBy = undefined;
      return kept.length > 0;
    };
  }

  /** Returns an undo function, which says whether it restored the post. */
  hidePost(post: Post, how: 'isDeleted' | 'isTextDeleted') {
    post[how] = true;
    return () => {
      if (post.isErased && (how === 'isTextDeleted' || !post.keptThread)) return false;
      post[how] = false;
      return true;
    };
  }

  async reply(parent: Node | undefined, _other: unknown, n: number) {
    const [author, post] = [this.members[n % 2], parent?.post ?? this.postFor(n)];
    const body = `text ${this.nodes.length}`;
    const result = await postComment(author, { postId: post.id, parentId: parent?.id, body });
    expect(result.ok).toBe(isPublic(post) && !parent?.deletedBy && !lineage(parent).some(({ locked }) => locked));
    if (result.ok)
      this.nodes.push({ id: result.value.id, post, parent, author: author.id, votes: new Map(), locks: [], moves: [] });
  }

  async delete(node: Node, _other: unknown, n: number) {
    const [actor, scope] = [[...this.members, this.moderator][n % 3], n % 2 ? 'subtree' : 'comment'] as const;
    await this.sparingOthers(actor, async () => {
      const doomed = (scope === 'subtree' ? this.subtree(node) : [node]).filter(({ deletedBy }) => !deletedBy);
      const result = await deleteComment(actor, node.id, { scope });
      const may = actor === this.moderator || [node, ...doomed].every(({ author }) => author === actor.id);
      expect(result.ok).toBe(may && Boolean(canRead(actor, node.post)));
      if (!result.ok || doomed.length === 0) return;
      expect(result.value.count).toBe(doomed.length);
      await this.logged('delete', this.hide(doomed));
    });
  }

  async move(node: Node, parent: Node | undefined, n: number) {
    const [from, post] = [{ ...node }, parent?.post ?? this.postFor(n)];
    if (!isPublic(node.post)) return;
    const result = await moveSubtree(this.moderator, node.id, parent ? { parentId: parent.id } : { postId: post.id });
    expect(result.ok).toBe(isPublic(post) && !lineage(parent).includes(node));
    if (!result.ok || (parent === node.parent && post === node.post)) return;
    this.place(node, parent, post);
    node.moves.push(from);
    await this.logged('move', () => {
      const back = from.parent?.post ?? from.post;
      const areBothThere =
        canRead(this.moderator, node.post) &&
        (isPublic(back) || (canRead(this.moderator, back) && !isPublic(node.post)));
      if (node.moves.at(-1) !== from || !areBothThere || lineage(from.parent).includes(node)) return false;
      this.place(node, from.parent, from.post);
      node.moves.pop();
      return true;
    });
  }

  async lock(node: Node) {
    if (!isPublic(node.post)) return;
    const locked = (node.locked = !node.locked);
    const change = { locked };
    node.locks.push(change);
    ok(await setLocked(this.moderator, { commentId: node.id }, locked));
    await this.logged('lock', () => {
      if (!canRead(this.moderator, node.post) || node.locks.at(-1) !== change) return false;
      node.locks.pop();
      node.locked = !locked;
      return true;
    });
  }

  async vote(node: Node, _other: unknown, n: number) {
    const [voter, value] = [this.members[n % 2], ((n % 3) - 1) as 1 | 0 | -1];
    const result = await vote(voter, node.id, value);
    expect(result.ok).toBe(Boolean(canRead(voter, node.post)) && !node.deletedBy && node.author !== voter.id);
    if (result.ok) node.votes.set(voter.id, value);
  }

  /** The author makes a draft of a post, publishes it, or gives it a held word. */
  async edit(_node: unknown, _other: unknown, n: number) {
    const post = this.postFor(n);
    const author = this.members.find(({ id }) => id === post.author);
    if (!author || post.isDeleted || post.isTextDeleted) return;
    await this.sparingOthers(author, async () => {
      const [isDraft, isSuspect] = [n % 3 === 0, n % 3 === 1];
      const { revision } = (await loadPostDetails(author, post.id)).source;
      const title = `${isSuspect ? 'casino' : 'title'} ${revision}`;
      const result = await editPost(author, post.id, { title, body: '', isDraft, revision });
      expect(result.ok).toBe(!(isDraft && this.isDiscussed(post)));
      tally(!result.ok ? 'refused draft' : isDraft ? 'draft' : 'edit');
      if (result.ok) Object.assign(post, { isDraft, revision: revision + 1 });
      if (result.ok && isDraft) post.isHeld = post.isHeldWhole = false;
      if (isSuspect) this.hold(post);
    });
  }

  hold(post: Post) {
    Object.assign(post, { isHeld: true, isHeldWhole: !this.isDiscussed(post) });
    tally(post.isHeldWhole ? 'hold' : 'hold of a discussed post');
  }

  async approve(_node: unknown, _other: unknown, n: number) {
    const post = this.postFor(n);
    if (!post.isHeld || post.isDeleted || post.isTextDeleted || post.isErased) return;
    ok(await judge(this.moderator, { postIds: [post.id] }, 'approve'));
    post.isHeld = post.isHeldWhole = false;
    const { revision } = post;
    await this.logged('approve', () => {
      if (post.revision !== revision || !isPublic(post) || post.isHeld || post.isTextDeleted || post.isErased)
        return false;
      this.hold(post);
      return true;
    });
  }

  async deletePost(_node: unknown, _other: unknown, n: number) {
    const [actor, post] = [[...this.members, this.moderator][n % 3], this.postFor(n)];
    const isOwn = actor.id === post.author;
    if (post.isDeleted || post.isDraft || (isOwn && post.isTextDeleted)) return;
    await this.sparingOthers(actor, async () => {
      expect((await deletePost(actor, post.id)).ok).toBe(isOwn || actor === this.moderator);
      if (isOwn && this.isDiscussed(post))
        await this.logged('delete of a discussed post', this.hidePost(post, 'isTextDeleted'));
      else if (isOwn || actor === this.moderator)
        await this.logged('delete of a thread', this.hidePost(post, 'isDeleted'));
    });
  }

  /** The ban is lifted at once, so that only what it deleted is left to undo. */
  async ban(_node: unknown, _other: unknown, n: number) {
    const { id } = this.members[n % 2];
    ok(await banMember(this.moderator, id, { removeAll: true }));
    const posts = this.posts.filter(
      (post) => post.author === id && !post.isDeleted && !post.isDraft && !post.isTextDeleted,
    );
    const reversals = [
      this.hide(this.nodes.filter((node) => node.author === id && !node.deletedBy)),
      ...posts.map((post) => this.hidePost(post, 'isDeleted')),
    ];
    await this.logged('ban', () => reversals.map((reverse) => reverse()).includes(true));
    ok(await unbanMember(this.moderator, id));
  }

  async leave(_node: unknown, _other: unknown, n: number) {
    const member = this.members[n % 2];
    await this.sparingOthers(member, async () => {
      ok(await deleteAccount(member, '', 'a'));
      for (const post of this.posts.filter(({ author }) => author === member.id)) {
        if (this.isDiscussed(post)) post.keptThread = true;
        else post.isDeleted = true;
        post.isErased = true;
        tally(this.isDiscussed(post) ? 'leaving a discussed post' : 'leaving');
      }
      for (const node of this.nodes.filter(({ author }) => author === member.id))
        Object.assign(node, { isErased: true, deletedBy: member });
    });
    expect(await reloaded(member)).toBeNull();
    await this.join(n % 2);
  }

  async undo(_node: unknown, _other: unknown, n: number) {
    if (this.undos.size === 0) return;
    const [id, { reverse, post }] = [...this.undos][n % this.undos.size];
    const isForAdmins = post?.isDraft && !post.isDeleted;
    const result = await undo(this.moderator, id);
    expect(result.ok, JSON.stringify(result)).toBe(!isForAdmins && reverse());
    if (result.ok) this.undos.set(id, { reverse: () => true, post });
  }

  async compareThreads() {
    for (const post of this.posts) {
      const page = await loadThreadPage(null, post.id, parseThreadOptions({}));
      const title =
        post.isTextDeleted || post.isErased ? '[deleted]' : post.isHeld ? '[hidden]' : expect.stringMatching(/^\w/);
      expect(page?.post.title).toEqual(isPublic(post) ? title : undefined);
      const shown = inReadingOrder(page?.comments ?? []);
      const readable = this.readable().filter((node) => node.post === post);
      const idsOf = (items) => new Set(items.map(({ id }) => id));
      expect([idsOf(shown), idsOf(shown.filter(({ text }) => text))]).toEqual([
        idsOf(readable.flatMap(lineage)),
        idsOf(readable),
      ]);
    }
  }

  async compare() {
    for (const { id, post, parent, deletedBy, isErased, locked, votes } of this.nodes) {
      const row = await rowOf(id);
      const score = [...votes.values()].reduce((sum, value) => sum + value, 0);
      expect([
        row.postId,
        row.parentId,
        row.status,
        row.body === '',
        row.lockedAt !== null,
        row.ups - row.downs,
      ]).toEqual([
        post.id,
        parent?.id ?? null,
        deletedBy ? 'deleted' : 'visible',
        Boolean(isErased),
        Boolean(locked),
        score,
      ]);
    }
    for (const post of this.posts)
      expect(await countOf(post.id)).toBe(this.nodes.filter((node) => node.post === post && !node.deletedBy).length);
    await this.compareThreads();
  }
}

const WEIGHTS = {
  reply: 10,
  delete: 2,
  move: 2,
  lock: 1,
  vote: 2,
  undo: 6,
  write: 1,
  edit: 4,
  approve: 2,
  deletePost: 2,
  ban: 1,
  leave: 1,
};

test('random writes, drafts, deletes, bans, departures and undos match the model, and leave the database sound', async () => {
  await setSettings({ commentsPerMinute: 100_000, heldWords: ['casino'] });
  const moderator = await addMember('Mod', 'moderator');
  const kinds = fc.constantFrom(...Object.entries(WEIGHTS).flatMap(([kind, weight]) => Array(weight).fill(kind)));
  const steps = fc.array(fc.tuple(fc.noBias(kinds), fc.nat(999), fc.nat(999), fc.noBias(fc.nat(999))), {
    minLength: 20,
    maxLength: 70,
    size: 'max',
  });
  await fc.assert(
    fc.asyncProperty(steps, async (steps) => {
      const model = new Model(moderator);
      for (const seat of [0, 1]) await model.join(seat);
      for (const [kind, first, second, n] of steps) {
        const [node, other] = [first, second].map((pick) => model.nodes[pick % (model.nodes.length + 1)]);
        await model[node ? kind : 'reply'](node, other, n);
      }
      await model.compare();
      expect(await findFaults()).toEqual([]);
    }),
    // Shrinking a failure would take longer than a whole test run may.
    { ...SEEDED, numRuns: POSTGRES ? 10 : 40, endOnFailure: true },
  );
  // The sequences must have reached each of the cases that the rule is about. The rule is the same on both engines.
  if (!POSTGRES) expect(Object.keys(done)).toHaveLength(14);
});
