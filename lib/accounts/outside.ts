// Signing in with an account from elsewhere.
import type { Tx } from '@/db/engine';
import { deleteIdentities, findIdentity, insertIdentity, issuersOf } from '@/db/identities';
import { findMember, findMemberByEmail, findMembersByNameKeys, insertMember, updateMember } from '@/db/members';
import { NAME_LENGTH } from '../limits';
import { oneLine } from '../text';
import { refuse, write, type Result } from '../use-case';
import { admitNewcomer } from './create-member';
import { claimSetup } from './first-admin';
import { availableName, emailKey, isEmail, nameKey, RESERVED } from './identity';
import { providers, takesPasswords } from './providers';
import { startSession } from './sessions';
import { requireSignedIn, type Actor, type Viewer } from './viewer';

/** What a provider says of a person. */
export interface OutsideIdentity {
  issuer: string;
  subject: string;
  name?: string;
  email?: string;
  isEmailVerified: boolean;
}

/** Why the person went to the provider, if it was for more than signing in. */
export type Intent = { linkTo: Viewer } | { setupToken: string };

/** Returns a session's token. */
export function signInFromOutside(
  identity: OutsideIdentity,
  address: string,
  intent?: Intent,
): Promise<Result<string>> {
  return write(async (tx) => {
    const { issuer, subject } = identity;
    const linkTo = intent && 'linkTo' in intent ? intent.linkTo.id : undefined;
    const isSetup = intent !== undefined && 'setupToken' in intent;
    if (isSetup) await claimSetup(tx, intent.setupToken);

    const known = await findIdentity(tx, issuer, subject);
    if (known && linkTo && known.memberId !== linkTo)
      refuse('conflict', 'That account already signs in another member.');
    const memberId =
      known?.memberId ?? linkTo ?? (await ownerOfAddress(tx, identity)) ?? (await join(tx, identity, address, isSetup));
    if (!known) await insertIdentity(tx, { issuer, subject, memberId, createdAt: Date.now() });
    if (isSetup) await updateMember(tx, memberId, { role: 'admin' });
    return startSession(tx, memberId);
  });
}

/** An address proves that two accounts are one person's only if both sides have verified it. */
async function ownerOfAddress(tx: Tx, { email = '', isEmailVerified }: OutsideIdentity): Promise<number | undefined> {
  const member = await findMemberByEmail(tx, emailKey(email));
  if (member && !(isEmailVerified && member.verifiedAt !== null)) {
    refuse(
      'conflict',
      'A member already has that e-mail address. Sign in as them first, then link this under Your account.',
    );
  }
  return member?.id;
}

async function join(tx: Tx, identity: OutsideIdentity, address: string, isInvited: boolean): Promise<number> {
  if (!isInvited) await admitNewcomer(tx, address);
  const email = emailKey(identity.email ?? '');
  const now = Date.now();
  const verified = identity.isEmailVerified && isEmail(email) ? { email, verifiedAt: now } : {};
  const name = await availableName(tx, await freeName(tx, identity.name ?? ''));
  return (await insertMember(tx, { ...name, ...verified, createdAt: now })).id;
}

/** The person's name at the provider, with a number after it if it is taken. */
async function freeName(tx: Tx, wanted: string): Promise<string> {
  const stem = [...oneLine(wanted)].slice(0, NAME_LENGTH - 6).join('');
  for (let number = 1; ; number++) {
    const name = `${nameKey(stem) && !RESERVED.includes(nameKey(stem)) ? stem : 'Member'}${number > 1 ? ` ${number}` : ''}`;
    if ((await findMembersByNameKeys(tx, [nameKey(name)])).length === 0) return name;
  }
}

export function unlinkIdentity(actor: Actor, providerId: string): Promise<Result> {
  return write(async (tx) => {
    requireSignedIn(actor);
    const provider = providers().find(({ id }) => id === providerId) ?? refuse('not-found', 'No such provider.');
    await deleteIdentities(tx, actor.id, provider.issuer);
    const [member, left] = [await findMember(tx, actor.id), await issuersOf(tx, actor.id)];
    const hasPassword = takesPasswords() && member?.passwordHash && member.email;
    if (!hasPassword && !providers().some(({ issuer }) => left.includes(issuer))) {
      refuse('conflict', `${provider.name} is your only way to sign in, so it cannot be unlinked.`);
    }
  });
}
