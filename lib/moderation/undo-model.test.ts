// Random actions, edits and imports are undone in any order. The model is a history of each fact about the site: after
// an undo, every fact must have the value that was last given to it by something that has not been undone.
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { withDone } from '@/components/confirmation/done-url';
import { reader } from '@/db/engine/connection';
import { findMember } from '@/db/queries/accounts/members';
import { isPostPinned } from '@/db/queries/posts/post-pins';
import { findPost } from '@/db/queries/posts/posts';
import { tagsOfPost } from '@/db/queries/posts/tags';
import { rowOf, seedComment, seedPost, setSettings } from '@/test/seed';
import { addMember, discardSite, ok, openEmptySite } from '@/test/site';
import { imported, storedComments, storedPosts, wxr, wxrComment, wxrItem } from '@/test/transfer';
import { deleteComment } from '../comments/delete';
import { editComment } from '../comments/edit';
import { postComment } from '../comments/reply';
import { undoImport } from '../transfer/import/undo';
import { deletePost } from '../posts/delete';
import { editPost } from '../posts/write';
import { findFaults } from '../site/check';
import { restorePost } from './deleted-post';
import { assignImportedAuthor } from './members/imported-authors';
import { judge } from './judge';
import { setLocked, setPinned, setPostPinned } from './lock-and-pin';
import { banMember, changeRole, unbanMember } from './members/members';
import { moveSubtree } from './move';
import { restoreComment } from './restore';
import { retagPost } from './tags';
import { undoEntry } from './undo';

afterEach(() => void vi.useRealTimers());

type Facts = Map<string, unknown>;

/** Ann writes the posts and Bob the comments. Their viewers are never reloaded, so they write whatever their ban. */
class Model {
  /** A value without an entry was not given by a logged action, and no undo may take it back. */
  history = new Map<string, { value: unknown; entryId?: number }[]>();
  /** When each text was last written by a person, by the name of its fact. */
  writtenAt = new Map<string, number>();
  entries: { id: number; kind: string; at: number; isUndone?: boolean }[] = [];
  imports: number[] = [];
  facts: Facts = new Map();
  /** The texts that readers can see. */
  readable = new Map<string, string>();
  posts = [];
  comments = [];
  /** The entry of the previous step, if that was an action. */
  justDone?: number;

  constructor(
    readonly admin,
    readonly ann,
    readonly bob,
    readonly reached: Set<string>,
  ) {}

  /** Reads the site, and returns the names of the facts that have changed. */
  async look() {
    const [before, facts] = [this.facts, new Map()];
    [this.facts, this.readable] = [facts, new Map()];
    [this.posts, this.comments] = [await storedPosts(), await storedComments()];
    for (const { id, status, title, textRemovedAt, heldAt, lockedAt, erasedAt } of this.posts) {
      facts.set(`post ${id} text`, title).set(`post ${id} deleted`, status === 'deleted');
      facts.set(`post ${id} text deleted`, textRemovedAt !== null).set(`post ${id} held`, heldAt !== null);
      facts.set(`post ${id} locked`, lockedAt !== null).set(`post ${id} pinned`, await isPostPinned(reader(), id));
      facts.set(`post ${id} tags`, (await tagsOfPost(reader(), id)).join());
      if (status === 'published' && !(textRemovedAt ?? heldAt ?? erasedAt)) this.readable.set(`post ${id} text`, title);
    }
    for (const { id, postId, parentId, status, body, lockedAt, pinnedAt } of this.comments) {
      facts.set(`comment ${id} text`, body).set(`comment ${id} status`, status);
      facts.set(`comment ${id} place`, parentId ? `under ${parentId}` : `in ${postId}`);
      facts.set(`comment ${id} locked`, lockedAt !== null).set(`comment ${id} pinned`, pinnedAt !== null);
      const isOpen = this.posts.find((post) => post.id === postId).status === 'published';
      if (status === 'visible' && isOpen) this.readable.set(`comment ${id} text`, body);
    }
    for (const { id } of [this.ann, this.bob]) {
      const { role, bannedUntil, banReason } = await findMember(reader(), id);
      facts.set(`member ${id} role`, role).set(`member ${id} ban`, bannedUntil && `${bannedUntil} ${banReason}`);
    }
    return [...facts.keys()].filter((name) => facts.get(name) !== before.get(name));
  }

  remember(names: string[], entryId?: number) {
    for (const name of names) {
      const earlier = this.history.get(name);
      this.history.set(name, [...(earlier ?? []), { value: this.facts.get(name), entryId: earlier && entryId }]);
    }
  }

  /** A moderator's action. It is confirmed, and logged, exactly if it changed something. */
  async act(kind, action) {
    const result = await action;
    const changed = await this.look();
    const entryId = result.ok ? result.value.entryId : undefined;
    expect(changed.length > 0, `${kind} changed ${changed}`).toBe(entryId !== undefined);
    if (result.ok) expect(/done=(already|unchanged)/.test(withDone('/', kind, result.value))).toBe(!entryId);
    if (!entryId) return;
    this.remember(changed, entryId);
    this.entries.push({ id: entryId, kind, at: Date.now() });
    return entryId;
  }

  /** A person has written this text, and nothing from before may hide it. */
  async wrote(subject: string, states: string[]) {
    this.remember([...(await this.look()), ...states.map((state) => `${subject} ${state}`)]);
    this.writtenAt.set(`${subject} text`, Date.now());
  }

  async write({ n }) {
    const held = n % 2 ? { status: 'pending', heldAt: Date.now(), holdReason: 'New' } : {};
    await seedPost(this.ann, held);
    this.remember(await this.look());
  }

  async reply({ comment, post, n }) {
    const [postId, parentId] = comment && n % 2 ? [comment.postId, comment.id] : [post.id, undefined];
    const result = await postComment(this.bob, { postId, parentId, body: `Reply at ${Date.now()}` });
    if (!result.ok) return;
    await this.wrote(`comment ${result.value.id}`, []);
    if (n % 3 === 0) await seedComment(postId, null, this.bob, 'Held', { status: 'pending' });
    this.remember(await this.look());
  }

  async editComment({ comment: { id } }) {
    const edit = { body: `Edited at ${Date.now()}`, revision: (await rowOf(id)).revision };
    if ((await editComment(this.bob, id, edit)).ok) await this.wrote(`comment ${id}`, ['status']);
  }

  async editPost({ post, n }) {
    const { id, authorId } = n % 3 ? this.posts.at(-1) : post;
    const edit = { title: `Edited at ${Date.now()}`, body: 'New', revision: (await findPost(reader(), id)).revision };
    const result = await editPost(authorId === this.ann.id ? this.ann : this.admin, id, edit);
    if (result.ok) await this.wrote(`post ${id}`, ['deleted', 'text deleted', 'held']);
  }

  async import({ n }) {
    const number = this.imports.length + 1;
    const comments = [wxrComment(2 * number), wxrComment(2 * number + 1, { parent: 2 * number })];
    const item = wxrItem(number, comments, { 'content:encoded': 'Old words' });
    this.imports.push((await imported(wxr([item]))).importId);
    // Bob can edit them once they are his.
    if (n % 2) ok(await assignImportedAuthor(this.admin, 'Ann', this.bob));
    this.remember(await this.look());
  }

  async undoImport({ n }) {
    if (this.imports.length === 0) return;
    const [facts, readable] = [this.facts, this.readable];
    ok(await undoImport(this.admin, this.imports[n % this.imports.length]));
    const changed = await this.look();
    for (const name of this.writtenAt.keys()) {
      expect([name, this.facts.get(name), this.readable.get(name)]).toEqual([
        name,
        facts.get(name),
        readable.get(name),
      ]);
    }
    // What is erased stays hidden, whichever action had hidden it before.
    const gone = [
      ...this.comments.flatMap(({ id, erasedAt }) => (erasedAt ? `comment ${id} status` : [])),
      ...this.posts.flatMap(({ id, status, removedAt }) =>
        status === 'deleted' && !removedAt ? `post ${id} deleted` : [],
      ),
      ...this.posts.flatMap(({ id, erasedAt }) => (erasedAt ? [`post ${id} tags`, `post ${id} text deleted`] : [])),
    ];
    this.remember([...changed, ...gone]);
    if (changed.length > 0) this.reached.add('import');
  }

  delete({ comment, n }) {
    const scope = (['comment', 'subtree', 'lift'] as const)[n % 3];
    return this.act('delete', deleteComment(this.admin, comment.id, { scope }));
  }

  restore({ n }) {
    const removed = this.comments.filter(({ status }) => status === 'deleted' || status === 'spam');
    const { id } = removed[n % removed.length] ?? this.comments[0];
    return this.act('restore', restoreComment(this.admin, id, { scope: n % 2 ? 'comment' : 'subtree' }));
  }

  judge({ comment, other, post, n }) {
    const verdict = n % 3 ? 'approve' : 'spam';
    const held = this.comments.filter(({ status }) => status === 'pending');
    const commentIds = [comment, other ?? comment, ...held.slice(0, 2)].map(({ id }) => id);
    return this.act(verdict, judge(this.admin, { commentIds, postIds: n % 2 ? [post.id] : [] }, verdict));
  }

  deletePost({ post, n }) {
    return this.act('delete-post', deletePost(this.admin, post.id, { scope: n % 2 ? 'post' : 'thread' }));
  }

  restorePost({ post }) {
    const { id } = this.posts.find(({ removedAt, textRemovedAt }) => removedAt ?? textRemovedAt) ?? post;
    return this.act('restore', restorePost(this.admin, id));
  }

  move({ comment, other, post, n }) {
    const to = [{ newTitle: 'Split' }, { postId: post.id }, { parentId: (other ?? comment).id }][n % 3];
    return this.act('move', moveSubtree(this.admin, comment.id, to));
  }

  /** These few subjects are changed again and again. */
  lock({ n }) {
    const target = n % 4 < 2 ? { postId: this.posts[0].id } : { commentId: this.comments[0].id };
    return this.act('lock', setLocked(this.admin, target, n % 2 === 0));
  }

  pin({ n }) {
    const [set, [{ id }]] = n % 4 < 2 ? [setPinned, this.comments] : [setPostPinned, this.posts];
    return this.act('pin', set(this.admin, id, n % 2 === 0));
  }

  retag({ n }) {
    return this.act('retag', retagPost(this.admin, this.posts[0].id, n % 2 ? 'tea' : 'jam'));
  }

  role({ n }) {
    return this.act('role', changeRole(this.admin, this.ann.id, n % 2 ? 'member' : 'moderator'));
  }

  ban({ n }) {
    const { id } = n % 5 ? this.bob : this.ann;
    if (n % 4 === 0) return this.act('unban', unbanMember(this.admin, id));
    const ban = { days: n % 2 ? 3 : undefined, reason: String(Date.now()), removeAll: n % 7 === 0 };
    return this.act('ban', banMember(this.admin, id, ban));
  }

  async undo({ n }) {
    const entry = this.entries.at(-1 - (n % Math.min(this.entries.length, n % 7 < 4 ? 4 : 100)));
    if (!entry) return;
    const [readable, wasUndone] = [this.readable, entry.isUndone];
    const result = await undoEntry(this.admin, entry.id);
    const changed = await this.look();
    if (entry.id === this.justDone) expect(result).toMatchObject({ ok: true });
    if (!result.ok || wasUndone) {
      expect(changed).toEqual([]);
      if (result.ok) expect(result.value).toEqual({ count: 0, caveat: 'repeated' });
      this.reached.add(result.ok ? 'repeated' : `refused ${entry.kind}`);
      return;
    }
    entry.isUndone = true;
    const { count, caveat } = result.value;
    this.reached.add(entry.kind).add(caveat ?? 'whole');

    for (const [name, at] of this.writtenAt) {
      if (at > entry.at && readable.has(name)) expect(this.readable.get(name), name).toBe(readable.get(name));
    }
    if (['approve', 'spam', 'restore', 'ban'].includes(entry.kind))
      expect(count).toBe(changed.filter((name) => name.endsWith('status')).length);
    // Only a ban that another has replaced can be undone with nothing to show for it, and the message says so.
    if (changed.length === 0) expect(caveat).toBe('still-banned');
    // The post that a move made goes with it, if nobody has used it.
    if (entry.kind === 'move') this.remember(changed.filter((name) => /^post \d+ deleted/.test(name)));

    const undone = new Set(this.entries.flatMap(({ id, isUndone }) => (isUndone ? id : [])));
    const expected = [...this.history].map(([name, values]) => [
      name,
      values.findLast(({ entryId }) => !undone.has(entryId)).value,
    ]);
    expect(Object.fromEntries(this.facts), `undo of ${entry.kind}`).toEqual(Object.fromEntries(expected));
  }
}

const WEIGHTS = {
  ...{ write: 1, reply: 3, editComment: 3, editPost: 5, import: 1, undoImport: 1, undo: 20 },
  ...{ delete: 3, restore: 3, judge: 3, deletePost: 1, restorePost: 1, move: 5 },
  ...{ lock: 1, pin: 1, retag: 1, role: 1, ban: 2, favourite: 20 },
};

/** Each run has a favourite step, so that long chains of one kind occur. */
const FAVOURITES = ['ban', 'lock', 'pin', 'role', 'retag', 'move', 'judge', 'deletePost', 'restorePost', 'import'];

test('no undo reverses a later action or hides newer words, and each says what it did', async () => {
  const kinds = fc.constantFrom(...Object.entries(WEIGHTS).flatMap(([kind, weight]) => Array(weight).fill(kind)));
  const pick = fc.noBias(fc.nat(9_999));
  const steps = fc.array(fc.tuple(fc.noBias(kinds), pick, pick, pick), { minLength: 100, maxLength: 100 });
  const reached = new Set<string>();
  vi.useFakeTimers({ toFake: ['Date'] });

  let runs = 0;
  async function run(steps) {
    const favourite = FAVOURITES[runs++ % FAVOURITES.length];
    await setSettings({ commentsPerMinute: 100_000 });
    const model = new Model(await addMember('Boss', 'admin'), await addMember('Ann'), await addMember('Bob'), reached);
    await seedComment(await seedPost(model.admin), null, model.bob, 'First');
    for (const n of [0, 1]) await model.write({ n });
    for (const [kind, first, second, n] of steps) {
      vi.setSystemTime(Date.now() + 2_000);
      const { comments, posts } = model;
      const [comment, other] = [comments[first % comments.length], comments[second % (comments.length + 1)]];
      // The first post is never deleted, so that every run has a thread to act on.
      const post = posts[1 + (second % (posts.length - 1))];
      model.justDone = await model[kind === 'favourite' ? favourite : kind]({
        comment,
        other,
        post,
        n,
      });
    }
    expect(await findFaults()).toEqual([]);
  }

  await fc.assert(
    fc.asyncProperty(steps, async (steps) => {
      await openEmptySite();
      await run(steps).finally(discardSite);
    }),
    { seed: 1, numRuns: FAVOURITES.length, endOnFailure: true },
  );
  // The sequences must have reached each outcome.
  const undoable = ['delete', 'restore', 'approve', 'move', 'lock', 'pin', 'retag', 'role', 'ban', 'unban'];
  const outcomes = ['import', 'repeated', 'partly', 'post-kept', 'still-banned'];
  const wanted = [...outcomes, ...undoable, ...undoable.map((kind) => `refused ${kind}`)];
  expect(wanted.filter((outcome) => !reached.has(outcome))).toEqual([]);
});
