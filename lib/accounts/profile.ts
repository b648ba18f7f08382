import { reader, transaction } from '@/db/engine/connection';
import { discardPicture } from '@/db/queries/site/images';
import { findMember, updateMember } from '@/db/queries/accounts/members';
import { findEffectiveRole } from '@/db/queries/roles';
import { touchSite } from '@/db/queries/posts/versions';
import { storePicture } from '../images/pictures';
import { prepareAvatar } from '../images/upload';
import { t } from '../core/language/translate';
import { MAX_BIO_LENGTH, MAX_URL_LENGTH } from '../core/limits';
import { heldWordIn } from '../spam/hold';
import { typedWebUrl, webUrl } from '../core/urls/url-key';
import { consume } from '../core/rate-limits/consume';
import { foldedWords } from '../text/words/words';
import { loadSettings } from '../core/settings/settings';
import { checkedLine, checkedText } from '../core/input';
import { attempt, refuse, type Result } from '../core/use-case';
import { memberAsPerson, type Person } from '../access/person';
import { isModerator, requireMember, requireOwnSignIn, toViewer, type Actor, type Role } from '../access/viewer';
import { lockOwnAccount } from '../access/lock-account';
import { rateLimits } from '../core/rate-limits/table';

/** A member's public profile. */
export interface Profile extends Person {
  id: number;
  role: Role;
  createdAt: number;
  /** Both are hidden while the member is banned. */
  bio: string | null;
  website: string | null;
}

export async function loadProfile(id: number): Promise<Profile | undefined> {
  const member = await findMember(reader(), id);
  if (!member) return undefined;
  const { bio, website } = toViewer(member).ban ? { bio: null, website: null } : member;
  // An imported export may hold any text as a link.
  const link = webUrl(website) ?? null;
  const role = await findEffectiveRole(reader(), member);
  return { ...(await memberAsPerson(member)), id, role, createdAt: member.createdAt, bio, website: link };
}

/** Omitted fields are not changed. */
export interface ProfileChange {
  bio?: string;
  website?: string;
  /** An image's file, or null to remove the avatar. */
  avatar?: Buffer | null;
}

export function changeProfile(actor: Actor, change: ProfileChange): Promise<Result> {
  return attempt(async () => {
    requireMember(actor);
    requireOwnSignIn(actor);
    const texts = {
      ...(change.bio !== undefined && { bio: checkedBio(change.bio) }),
      ...(change.website !== undefined && { website: checkedWebsite(change.website) }),
    };
    // A profile does not go through the queue, so a word that would hold a comment is refused.
    const heldWords = isModerator(actor) ? [] : (await loadSettings()).heldWords;
    for (const [field, text] of Object.entries(texts)) {
      if (heldWordIn([foldedWords(text ?? '').join(' ')], heldWords))
        refuse(
          'invalid',
          field === 'bio'
            ? t('The text has a word that this site does not allow in profiles.')
            : t('The link has a word that this site does not allow in profiles.'),
          field,
        );
    }
    const picture = change.avatar && (await prepareAvatar(actor, change.avatar));
    await transaction(async (tx) => {
      const before = await lockOwnAccount(tx, actor);
      await consume(tx, rateLimits.profileChange(actor.id));
      const avatar =
        picture === undefined ? before.avatar : picture && (await storePicture(tx, picture, actor.id)).name;
      await updateMember(tx, actor.id, { ...texts, avatar });
      if (avatar === before.avatar) return;
      await discardPicture(tx, before.avatar);
      await touchSite(tx);
    }, 'concurrent');
  });
}

function checkedBio(typed: string): string | null {
  const bio = checkedText(typed, { field: 'bio', label: 'text', maxLength: MAX_BIO_LENGTH, optional: true });
  return bio.trim().replace(/\n\s*\n/g, '\n\n') || null;
}

function checkedWebsite(typed: string): string | null {
  const text = checkedLine(typed, { field: 'website', label: 'link', maxLength: MAX_URL_LENGTH, optional: true });
  if (!text) return null;
  return (
    typedWebUrl(text) ??
    refuse('invalid', t('The link must be a web page’s URL, such as {url}.', { url: 'https://example.com' }), 'website')
  );
}
