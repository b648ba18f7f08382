import type { Tx } from '@/db/engine/engine';
import { lockMember, type MemberRow } from '@/db/queries/accounts/members';
import { findSession } from '@/db/queries/accounts/sessions';
import { t } from '../core/language/translate';
import { refuse } from '../core/use-case';
import { requireSignedIn, type Actor } from './viewer';

/**
 * Locks the member's own account. Call it first, so that the change can run concurrently with other members' writes.
 */
export async function lockOwnAccount(tx: Tx, actor: Actor): Promise<MemberRow> {
  requireSignedIn(actor);
  const member = (await lockMember(tx, actor.id)) ?? refuse('signed-out', t('This account has been deleted.'));
  // A request that was in flight when its session ended must not add a sign-in method.
  if (actor.sessionHash && !(await findSession(tx, actor.sessionHash, 'open')))
    refuse('signed-out', t('You are signed out. Sign in, then send this again.'));
  return member;
}
