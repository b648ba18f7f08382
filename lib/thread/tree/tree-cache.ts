// Caches the trees of threads that are larger than a page, without their texts, and applies changes incrementally.
import { LRUCache } from 'lru-cache';
import { engine, reader } from '@/db/engine/connection';
import type { Engine } from '@/db/engine/engine';
import {
  countStoredComments,
  readNodes,
  readChangedNodes,
  storedCommentIds,
  type CommentNode,
} from '@/db/queries/comments/thread';
import { readVersions, type PostVersions } from '@/db/queries/posts/versions';
import { isModerator, type Actor } from '@/lib/access/viewer';
import { canReadComment } from '@/lib/access/visibility';
import { cacheBytes } from '../../core/config/cache-sizes';
import { perProcess } from '@/lib/core/runtime/per-process';
import { eachInTurns } from '@/lib/core/runtime/turns';
import { SortedTree } from './sorted-tree';
import type { Sort } from './order';
import { batchesOf } from '@/db/engine/batches';

const BYTES_PER_COMMENT = 400;
/** A thread that is larger than the cache is kept all the same, and leaves the rest of it to other threads. */
const MAX_SHARE_OF_THREAD = 0.75;
const MAX_AUDIENCES = 4;
const COMMENTS_PER_READ = 2_000;
/** A reply deep in a chain changes the counts of thousands of ancestors. */
const CHANGES_PER_TURN = 50;

/** A member who has a pending comment is an audience of their own, by their id. */
type Audience = 'everyone' | 'moderators' | number;

class CachedThread {
  /** The post's versions when its comments were last read. */
  private versions: PostVersions | undefined;
  private readonly comments = new Map<number, CommentNode>();
  /** The author of each pending comment. */
  private readonly pendingAuthors = new Map<number, number | null>();
  private readonly sortedTrees = new LRUCache<Audience, SortedTree>({ max: MAX_AUDIENCES });
  private queue: Promise<unknown> = Promise.resolve();

  /** The size in comments. Each sorted tree takes about as much memory as the comments do. */
  get size(): number {
    return Math.ceil((this.comments.size * (1 + Math.max(1, this.sortedTrees.size))) / 2) + 1;
  }

  /** Loading yields to the event loop, so requests queue: they share its result, and none sees it half done. */
  sorted(actor: Actor, post: PostVersions, sort: Sort): Promise<SortedTree> {
    const result = this.queue.then(async () => {
      if (!this.isAt(post)) await this.refresh(post);
      const sortedTree = await this.sortedTreeFor(actor);
      await sortedTree.presort(sort);
      return sortedTree;
    });
    this.queue = result.then(
      () => undefined,
      () => undefined,
    );
    return result;
  }

  private isAt({ version }: PostVersions): boolean {
    return this.versions?.version === version;
  }

  private async refresh(post: PostVersions): Promise<void> {
    // While this request queued, an earlier one may have read a later version than its own.
    const [from, to] = [this.versions, (await readVersions(reader(), [post.id])).posts[0] ?? post];
    if (this.isAt(to)) return;
    const isCaughtUp = from && from.version < to.version && (await this.catchUp(from, to));
    if (!isCaughtUp) await this.load(post.id);
    this.versions = to;
  }

  /** Reads only the rows that changed. Returns false if the thread must be reloaded. */
  private async catchUp(from: PostVersions, to: PostVersions): Promise<boolean> {
    const changed = await readChangedNodes(reader(), to.id, from.version, COMMENTS_PER_READ + 1);
    if (changed.length > COMMENTS_PER_READ) return false;
    // Comments that were moved to another post leave no changed row in this one, but they change the total.
    const added = changed.filter(({ id }) => !this.comments.has(id));
    const isOnlyVotes = from.contentVersion === to.contentVersion;
    if (!isOnlyVotes && this.comments.size + added.length !== (await countStoredComments(reader(), to.id)))
      return false;
    await eachInTurns(changed, (comment) => this.applyChange(comment), CHANGES_PER_TURN);
    return true;
  }

  /** A row that changes between two batches has a later version than `versions`, so the next request reads it again. */
  private async load(postId: number): Promise<void> {
    this.versions = undefined;
    for (const map of [this.comments, this.pendingAuthors, this.sortedTrees]) map.clear();
    const ids = await storedCommentIds(reader(), postId);
    for await (const batch of batchesOf(ids, COMMENTS_PER_READ)) {
      for (const comment of await readNodes(reader(), postId, batch)) this.store(comment);
    }
  }

  private store(comment: CommentNode): void {
    this.comments.set(comment.id, comment);
    if (comment.status === 'pending') this.pendingAuthors.set(comment.id, comment.authorId);
    else this.pendingAuthors.delete(comment.id);
  }

  private applyChange(comment: CommentNode): void {
    const before = this.comments.get(comment.id);
    this.store(comment);
    for (const [audience, sortedTree] of [...this.sortedTrees]) {
      if (!sortedTree.applyChange(comment, before)) this.sortedTrees.delete(audience);
    }
  }

  private async sortedTreeFor(actor: Actor): Promise<SortedTree> {
    const audience = this.audienceOf(actor);
    const viewer = audience === 'everyone' ? null : actor;
    const sortedTree =
      this.sortedTrees.get(audience) ??
      (await SortedTree.of(this.comments.values(), (comment) => canReadComment(viewer, comment)));
    this.sortedTrees.set(audience, sortedTree);
    return sortedTree;
  }

  private audienceOf(actor: Actor): Audience {
    if (isModerator(actor) && this.pendingAuthors.size > 0) return 'moderators';
    return actor && [...this.pendingAuthors.values()].includes(actor.id) ? actor.id : 'everyone';
  }
}

const caches = perProcess('trees', () => new WeakMap<Engine, LRUCache<number, CachedThread>>());

function cache(): LRUCache<number, CachedThread> {
  const maxSize = cacheBytes('trees');
  const threads =
    caches.get(engine()) ??
    new LRUCache<number, CachedThread>({
      maxSize,
      sizeCalculation: ({ size }) => Math.min(size * BYTES_PER_COMMENT, Math.floor(maxSize * MAX_SHARE_OF_THREAD)),
      memoMethod: () => new CachedThread(),
    });
  caches.set(engine(), threads);
  return threads;
}

export async function sortLargeThread(actor: Actor, post: PostVersions, sort: Sort): Promise<SortedTree> {
  const thread = cache().memo(post.id);
  const sortedTree = await thread.sorted(actor, post, sort);
  // The cache does not recalculate the size when the same object is set again.
  cache().delete(post.id);
  cache().set(post.id, thread);
  return sortedTree;
}
