// The shape of threads that are larger than a page, kept between requests.
import { LRUCache } from 'lru-cache';
import { engine, reader } from '@/db/connection';
import type { Engine } from '@/db/engine';
import { countStoredComments, readBones, type Bone, type ThreadPost } from '@/db/thread';
import { isModerator, type Actor } from '../accounts/viewer';
import { canReadComment } from '../comments/permissions';
import { perProcess } from '../per-process';
import { isFresh, threadStamp, type Stamp } from '../site/freshness';
import { Arrangement } from './arrangement';

/** One thread that is larger than this is kept alone. */
const MOST_BONES_KEPT = 250_000;

interface Skeleton {
  stamp: Stamp;
  bones: Map<number, Bone>;
  /** The author of each pending comment. Everyone else shares one arrangement. */
  waiting: Map<number, number | null>;
  shared?: Arrangement;
  forModerators?: Arrangement;
}

const caches = perProcess('skeletons', () => new WeakMap<Engine, LRUCache<number, Skeleton>>());

function cache(): LRUCache<number, Skeleton> {
  const skeletons =
    caches.get(engine()) ??
    new LRUCache<number, Skeleton>({
      maxSize: MOST_BONES_KEPT,
      sizeCalculation: ({ bones }) => Math.min(bones.size + 1, MOST_BONES_KEPT),
    });
  caches.set(engine(), skeletons);
  return skeletons;
}

export async function arrangeLargeThread(actor: Actor, post: ThreadPost): Promise<Arrangement> {
  const stamp = threadStamp(post);
  let skeleton = cache().get(post.id);
  if (!skeleton || !isFresh(skeleton.stamp, stamp, { mayLag: actor !== null })) {
    if (!skeleton || !(await catchUp(skeleton, post.id, stamp))) {
      skeleton = { stamp, bones: new Map(), waiting: new Map() };
      absorb(skeleton, await readBones(reader(), post.id));
    }
    // Setting the same object again would not weigh it again.
    cache().delete(post.id);
    cache().set(post.id, skeleton);
  }

  const { bones, waiting } = skeleton;
  const arrangeFor = (viewer: Actor): Arrangement =>
    new Arrangement(bones.values(), (bone) => canReadComment(viewer, bone));
  if (isModerator(actor) && waiting.size > 0) return (skeleton.forModerators ??= arrangeFor(actor));
  if (actor && [...waiting.values()].includes(actor.id)) return arrangeFor(actor);
  return (skeleton.shared ??= arrangeFor(null));
}

/** Reads only the rows that changed. Says whether that was enough. */
async function catchUp(skeleton: Skeleton, postId: number, stamp: Stamp): Promise<boolean> {
  const from = skeleton.stamp;
  if (from.scores > stamp.scores) return false;
  const changed = await readBones(reader(), postId, from.scores);
  const total = await countStoredComments(reader(), postId);
  // Another request has caught up meanwhile, perhaps with newer rows than these.
  if (skeleton.stamp !== from) return skeleton.stamp.scores >= stamp.scores || catchUp(skeleton, postId, stamp);
  // Comments that were moved to another post leave no changed row in this one, but the total gives them away.
  if (skeleton.bones.size + changed.filter(({ id }) => !skeleton.bones.has(id)).length !== total) return false;
  absorb(skeleton, changed);
  skeleton.stamp = stamp;
  return true;
}

function absorb(skeleton: Skeleton, changed: Bone[]): void {
  for (const bone of changed) {
    const before = skeleton.bones.get(bone.id);
    skeleton.bones.set(bone.id, bone);
    if (bone.status === 'pending') skeleton.waiting.set(bone.id, bone.authorId);
    else skeleton.waiting.delete(bone.id);
    if (skeleton.shared?.absorb(bone, before) === false) skeleton.shared = undefined;
    if (skeleton.forModerators?.absorb(bone, before) === false) skeleton.forModerators = undefined;
  }
}
