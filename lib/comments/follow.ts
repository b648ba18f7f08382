import { setFollow, type FollowTarget } from '@/db/queries/notify/follows';
import type { FollowMode } from '@/db/vocabulary';
import { requireSignedIn, type Actor } from '../access/viewer';
import { commentToChange } from './find';
import { postToChange } from '../posts/find';
import { writeConcurrently, type Result } from '../core/use-case';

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
