import { listApiTokens } from '@/db/queries/accounts/api-tokens';
import { reader } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { issuersOf } from '@/db/queries/accounts/identities';
import { optOutsOf } from '@/db/queries/notify/mail';
import { findMember, lockMember, type MemberRow } from '@/db/queries/accounts/members';
import { findSession } from '@/db/queries/accounts/sessions';
import type { MailTopic, WatchScope } from '@/db/vocabulary';
import { t } from '../core/language/translate';
import { recipientOf } from '../notify/mail/enqueue';
import { topicsFor } from '../notify/mail/topics';
import { watchScopeOf } from '../notify/inbox/watch';
import { refuse } from '../core/use-case';
import { providers, takesPasswords } from './providers';
import { isModerator, requireSignedIn, type Actor, type Viewer } from '../access/viewer';

/** What a member's own account page shows them. */
export interface OwnAccount {
  email?: string;
  isVerified: boolean;
  hasPassword: boolean;
  hasApiTokens: boolean;
  providers: { id: string; name: string; isLinked: boolean }[];
  mail: { topic: MailTopic; isWanted: boolean }[];
  /** Only for moderators. */
  watchScope?: WatchScope;
}

export async function loadOwnAccount(viewer: Viewer): Promise<OwnAccount> {
  const db = reader();
  const [member, linked, optOuts] = [
    await findMember(db, viewer.id),
    await issuersOf(db, viewer.id),
    await optOutsOf(db, viewer.id),
  ];
  return {
    email: (member && recipientOf(member)) ?? undefined,
    isVerified: Boolean(member?.verifiedAt),
    hasPassword: takesPasswords() && Boolean(member?.passwordHash),
    hasApiTokens: (await listApiTokens(db, viewer.id)).length > 0,
    providers: providers().map(({ id, name, issuer }) => ({ id, name, isLinked: linked.includes(issuer) })),
    mail: topicsFor(viewer).map((topic) => ({ topic, isWanted: !optOuts.includes(topic) })),
    watchScope: member && isModerator(viewer) ? watchScopeOf(member) : undefined,
  };
}

/**
 * Locks the member's own account. Call it first, so that the change can run concurrently with other members' writes.
 */
export async function lockOwnAccount(tx: Tx, actor: Actor): Promise<MemberRow> {
  requireSignedIn(actor);
  const member = (await lockMember(tx, actor.id)) ?? refuse('signed-out', t('This account has been deleted.'));
  // A request that was under way when its session ended must not add a new way in.
  if (actor.sessionHash && !(await findSession(tx, actor.sessionHash, 'open')))
    refuse('signed-out', t('You are signed out. Sign in, then send this again.'));
  return member;
}
