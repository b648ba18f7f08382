import { listApiTokens } from '@/db/queries/accounts/api-tokens';
import { reader } from '@/db/engine/connection';
import { issuersOf } from '@/db/queries/accounts/identities';
import { optOutsOf } from '@/db/queries/notify/mail';
import { findMember } from '@/db/queries/accounts/members';
import type { MailTopic, WatchScope } from '@/db/vocabulary';
import { recipientOf } from '../notify/mail/enqueue';
import { topicsFor } from '../notify/mail/topics';
import { watchScopeOf } from '../notify/inbox/watch';
import { providers, takesPasswords } from './providers';
import { isModerator, type Viewer } from '../access/viewer';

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
