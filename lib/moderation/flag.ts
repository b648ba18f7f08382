// A flag puts something in the moderators' queue. It stays visible until one of them decides.
import type { Tx } from '@/db/engine';
import { insertFlag, type Flagged } from '@/db/flags';
import { requireNonGuest, type Actor, type Viewer } from '../accounts/viewer';
import { readableCommentToChange } from '../comments/find';
import { canJudgeComment } from '../comments/permissions';
import { mailModerators } from '../mail/notify';
import { postToChange } from '../posts/find';
import { canFlagPost } from '../posts/permissions';
import { perMinute, spend } from '../rate-limit';
import { loadSettings } from '../site/settings';
import { refuse, writeConcurrently, type Result } from '../use-case';
import { emit } from '../webhooks/emit';
import { checkedReason } from './record';

export function flagComment(actor: Actor, id: number, reason: string): Promise<Result> {
  return writeConcurrently(async (tx) => {
    requireNonGuest(actor, 'flag');
    const { comment } = await readableCommentToChange(tx, actor, id);
    if (!canJudgeComment(actor, comment)) refuse('forbidden', 'You can flag only other people’s visible comments.');
    await addFlag(tx, actor, 'comment', id, reason);
  });
}

export function flagPost(actor: Actor, id: number, reason: string): Promise<Result> {
  return writeConcurrently(async (tx) => {
    requireNonGuest(actor, 'flag');
    if (!canFlagPost(actor, await postToChange(tx, actor, id))) {
      refuse('forbidden', 'You can flag only other people’s visible posts.');
    }
    await addFlag(tx, actor, 'post', id, reason);
  });
}

async function addFlag(tx: Tx, actor: Viewer, kind: Flagged, id: number, typedReason: string): Promise<void> {
  const reason = checkedReason(typedReason, { optional: false });
  await spend(tx, perMinute(actor.id, (await loadSettings(tx)).commentsPerMinute, 'flag'));
  if (!(await insertFlag(tx, kind, [id, actor.id], reason))) return;
  await mailModerators(tx);
  await emit(tx, `${kind}.flagged`, id);
}
