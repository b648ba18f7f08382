import { setFollow, type FollowTarget } from '@/db/follows';
import type { FollowMode } from '@/db/vocabulary';
import { requireSignedIn, type Actor } from '../accounts/viewer';
import { commentToChange } from '../comments/find';
import { postToChange } from '../posts/find';
import { writeConcurrently, type Result } from '../use-case';

export { FOLLOW_MODES, type FollowMode } from '@/db/vocabulary';
export type { FollowTarget };

/** Without a mode, clears the member's follow or mute setting for this post or subthread. */
export function follow(actor: Actor, target: FollowTarget, mode?: FollowMode): Promise<Result> {
  return writeConcurrently(async (tx) => {
    requireSignedIn(actor);
    if ('postId' in target) await postToChange(tx, actor, target.postId);
    else await commentToChange(tx, actor, target.commentId);
    await setFollow(tx, actor.id, target, mode);
  });
}
