import { reader } from '@/db/connection';
import { issuersOf } from '@/db/identities';
import { optOutsOf } from '@/db/mail';
import { findMember } from '@/db/members';
import { MAIL_TOPICS, type MailTopic } from '@/db/vocabulary';
import { providers, takesPasswords } from './providers';
import { isModerator, type Viewer } from './viewer';

/** What a member's own account page shows them. */
export interface OwnAccount {
  email?: string;
  isVerified: boolean;
  hasPassword: boolean;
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
    providers: providers().map(({ id, name, issuer }) => ({ id, name, isLinked: linked.includes(issuer) })),
    mail: topics.map((topic) => ({ topic, isWanted: !optOuts.includes(topic) })),
  };
}
