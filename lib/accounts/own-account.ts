import { listApiTokens } from '@/db/api-tokens';
import { reader } from '@/db/connection';
import type { Tx } from '@/db/engine';
import { issuersOf } from '@/db/identities';
import { optOutsOf } from '@/db/mail';
import { findMember, lockMember, type MemberRow } from '@/db/members';
import { MAIL_TOPICS, type MailTopic } from '@/db/vocabulary';
import { refuse } from '../use-case';
import { providers, takesPasswords } from './providers';
import { isModerator, requireSignedIn, type Actor, type Viewer } from './viewer';

/** What a member's own account page shows them. */
export interface OwnAccount {
  email?: string;
  isVerified: boolean;
  hasPassword: boolean;
  hasApiTokens: boolean;
  providers: { id: string; name: string; isLinked: boolean }[];
  mail: { topic: MailTopic; isWanted: boolean }[];
}

export async function loadOwnAccount(viewer: Viewer): Promise<OwnAccount> {
  const db = reader();
  const [member, linked, optOuts] = [
    await findMember(db, viewer.id),
    await issuersOf(db, viewer.id),
    await optOutsOf(db, viewer.id),
  ];
  const topics = MAIL_TOPICS.filter((topic) => topic !== 'queue' || isModerator(viewer));
  return {
    email: member?.email ?? undefined,
    isVerified: Boolean(member?.verifiedAt),
    hasPassword: takesPasswords() && Boolean(member?.passwordHash),
    hasApiTokens: (await listApiTokens(db, viewer.id)).length > 0,
    providers: providers().map(({ id, name, issuer }) => ({ id, name, isLinked: linked.includes(issuer) })),
    mail: topics.map((topic) => ({ topic, isWanted: !optOuts.includes(topic) })),
  };
}

/**
 * Locks the member's own account. Call it first, so that the change can run concurrently with other members' writes.
 */
export async function lockOwnAccount(tx: Tx, actor: Actor): Promise<MemberRow> {
  requireSignedIn(actor);
  return (await lockMember(tx, actor.id)) ?? refuse('signed-out', 'This account has been deleted.');
}
