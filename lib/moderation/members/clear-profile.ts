// Clears a member's avatar, or their bio and website. The log keeps what was cleared, for an undo.
import type { Tx } from '@/db/engine/engine';
import { publishPicture, releasePicture, renewImage } from '@/db/queries/site/images';
import { laterEntries, type LogEntry } from '@/db/queries/moderation/log';
import { updateMember } from '@/db/queries/accounts/members';
import { touchSite } from '@/db/queries/posts/versions';
import type { ProfileParts } from '@/db/vocabulary';
import { requireModerator, type Actor, type Viewer } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { write, type Result } from '@/lib/core/use-case';
import { memberToChange } from './members';
import { impossible, loggedAs, overridden, record, UNCHANGED, type Logged } from '@/lib/moderation-log/record';
import { raise } from '@/lib/notify/events';

export const PROFILE_PARTS = ['avatar', 'text'] as const;
export type ProfilePart = (typeof PROFILE_PARTS)[number];

const COLUMNS: Record<ProfilePart, (keyof ProfileParts)[]> = { avatar: ['avatar'], text: ['bio', 'website'] };

export function clearProfile(
  actor: Actor,
  memberId: number,
  part: ProfilePart,
  reason?: string,
): Promise<Result<Logged>> {
  return write(async (tx) => {
    requireModerator(actor);
    const member = await memberToChange(tx, actor, memberId);
    const columns = COLUMNS[part].filter((column) => member[column] !== null);
    if (columns.length === 0) return UNCHANGED;
    const profile: Partial<ProfileParts> = Object.fromEntries(columns.map((column) => [column, member[column]]));
    await updateMember(tx, memberId, Object.fromEntries(columns.map((column) => [column, null])));
    // The image becomes an unused upload, which is hidden and is deleted after a few days.
    for (const imageId of await releasePicture(tx, profile.avatar)) await renewImage(tx, imageId, Date.now());
    await touchSite(tx);
    const entry = await record(tx, actor, 'clear-profile', { memberId, reason, details: { profile } });
    await raise(tx, { type: 'profile.cleared', entry });
    return loggedAs(entry);
  });
}

export async function restoreProfile(
  tx: Tx,
  actor: Viewer,
  { id, memberId, details: { profile } }: LogEntry,
): Promise<void> {
  if (!profile) impossible(t('This cannot be undone: what was cleared has been erased for good.'));
  const member = await memberToChange(tx, actor, memberId ?? 0);
  const columns = COLUMNS[profile.avatar ? 'avatar' : 'text'];
  if (columns.some((column) => member[column] !== null))
    impossible(t('This cannot be undone: the member has changed their profile since.'));
  const since = await laterEntries(tx, id, { kinds: ['clear-profile'], memberId: member.id });
  if (since.some(({ details }) => columns.some((column) => details.profile?.[column]))) overridden();
  if (profile.avatar && !(await publishPicture(tx, profile.avatar)))
    impossible(t('This cannot be undone: the picture has been erased for good.'));
  await updateMember(tx, member.id, { avatar: profile.avatar, bio: profile.bio, website: profile.website });
  await touchSite(tx);
}
