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

/** About 80 MB. */
const MOST_BONES_KEPT = 250_000;

interface Skeleton {
  stamp: Stamp;
  bones: Map<number, Bone>;
  /** Whose pending comments are in the thread. Everyone else shares one arrangement. */
  waitingAuthors: Set<number | null>;
  shared?: Arrangement;
  forModerators?: Arrangement;
}

const caches = perProcess('skeletons', () => new WeakMap<Engine, LRUCache<number, Skeleton>>());

function cache(): LRUCache<number, Skeleton> {
  const skeletons =
    caches.get(engine()) ??
    new LRUCache<number, Skeleton>({ maxSize: MOST_BONES_KEPT, sizeCalculation: ({ bones }) => bones.size + 1 });
  caches.set(engine(), skeletons);
  return skeletons;
}

export async function arrangeLargeThread(actor: Actor, post: ThreadPost): Promise<Arrangement> {
  const stamp = threadStamp(post);
  let skeleton = cache().get(post.id);
  if (!skeleton || !isFresh(skeleton.stamp, stamp, { mayLag: actor !== null })) {
    const bones = await bonesOf(post, skeleton);
    const waitingAuthors = new Set<number | null>();
    for (const bone of bones.values()) if (bone.status === 'pending') waitingAuthors.add(bone.authorId);
    skeleton = { stamp, bones, waitingAuthors };
    cache().set(post.id, skeleton);
  }

  const { bones, waitingAuthors } = skeleton;
  const arrange = (): Arrangement => new Arrangement(bones.values(), (bone) => canReadComment(actor, bone));
  if (isModerator(actor) && waitingAuthors.size > 0) return (skeleton.forModerators ??= arrange());
  if (actor && waitingAuthors.has(actor.id)) return arrange();
  return (skeleton.shared ??= arrange());
}

/** Reads only the rows that changed, when that is enough. */
async function bonesOf(post: ThreadPost, stale: Skeleton | undefined): Promise<Map<number, Bone>> {
  if (stale && stale.stamp.scores <= post.version) {
    const bones = new Map(stale.bones);
    for (const bone of await readBones(reader(), post.id, stale.stamp.scores)) bones.set(bone.id, bone);
    // Comments that were moved to another post leave no changed row in this one, but the total gives them away.
    if (bones.size === (await countStoredComments(reader(), post.id))) return bones;
  }
  const bones = new Map<number, Bone>();
  for (const bone of await readBones(reader(), post.id)) bones.set(bone.id, bone);
  return bones;
}
