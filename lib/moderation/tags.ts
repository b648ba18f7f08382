// Moderators' changes to tags, and their undo.
import type { Tx } from '@/db/engine/engine';
import { laterEntries, type LogEntry } from '@/db/queries/moderation/log';
import {
  hasListedTag,
  renameTag,
  resolveAliases,
  revertRename,
  setPostTags,
  tagsOfPost,
} from '@/db/queries/posts/tags';
import type { RenamedTag } from '@/db/vocabulary';
import { requireModerator, type Actor, type Viewer } from '../access/viewer';
import { t } from '../core/language/translate';
import { postToChange } from '../posts/find';
import { textStatusOf } from '../access/visibility';
import { checkedTag, checkedTags, tagName } from '../posts/tags/names';
import { refuse, write, writeConcurrently, type Result } from '../core/use-case';
import { impossible, loggedAs, overridden, record, UNCHANGED, type Logged } from '../moderation-log/record';

/** Replaces the tags of any post. `typed` is comma-separated. */
export function retagPost(actor: Actor, postId: number, typed: string, reason?: string): Promise<Result<Logged>> {
  return writeConcurrently(async (tx) => {
    requireModerator(actor);
    const post = await postToChange(tx, actor, postId);
    if (post.status === 'draft' || textStatusOf(post) === 'deleted')
      refuse('conflict', t('A draft or a deleted post cannot be tagged here.'));
    const before = await tagsOfPost(tx, postId);
    const after = await resolveAliases(tx, checkedTags(typed, before));
    if (after.join() === before.join()) return UNCHANGED;
    await setPostTags(tx, postId, after);
    return loggedAs(await record(tx, actor, 'retag', { postId, reason, details: { tags: { before, after } } }));
  });
}

/**
 * Renames a tag on every post, or removes it if `to` is null. If the new name exists, the two tags are merged. The old
 * name becomes an alias, both in URLs and when it is typed.
 */
export function changeTag(
  actor: Actor,
  typedFrom: string,
  typedTo: string | null,
): Promise<Result<Logged & { isMerge?: boolean }>> {
  return write(async (tx) => {
    requireModerator(actor);
    const [from, to] = [tagName(typedFrom), typedTo === null ? null : checkedTag(typedTo, 'to')];
    const [present] = await resolveAliases(tx, [from]);
    // On a repeated submit, the old name is already an alias of the new one.
    if (present === to) return UNCHANGED;
    if (!(await hasListedTag(tx, from))) refuse('not-found', t('No post has the tag “{tag}”.', { tag: from }), 'from');
    const isMerge = to !== null && (await hasListedTag(tx, to));
    const renamedTag = await renameTag(tx, from, to);
    const entry = await record(tx, actor, 'rename-tag', { details: { renamedTag } });
    return { ...loggedAs(entry), posts: renamedTag.postIds.length, isMerge };
  });
}

async function renamesAfter(tx: Tx, entryId: number): Promise<RenamedTag[]> {
  const entries = await laterEntries(tx, entryId, { kinds: ['rename-tag'] });
  return entries.flatMap(({ details }) => details.renamedTag ?? []);
}

export async function reverseRetag(tx: Tx, actor: Viewer, entry: LogEntry): Promise<void> {
  const { tags } = entry.details;
  const { id, erasedAt } = await postToChange(tx, actor, entry.postId ?? 0);
  const isAsLeft = tags && (await resolveAliases(tx, tags.after)).join() === (await tagsOfPost(tx, id)).join();
  if (!isAsLeft || erasedAt !== null) impossible(t('This cannot be undone: the post’s tags have changed since.'));
  if ((await laterEntries(tx, entry.id, { kinds: ['retag'], postId: id })).length > 0) overridden();
  const before = await resolveAliases(tx, tags.before);
  const bringsBack = (tag: string): boolean => before.includes(tag) && !tags.after.includes(tag);
  if ((await renamesAfter(tx, entry.id)).some(({ from, to }) => to === null && bringsBack(from))) overridden();
  await setPostTags(tx, id, before);
}

export async function reverseRename(tx: Tx, { id, details: { renamedTag } }: LogEntry): Promise<void> {
  const [present] = await resolveAliases(tx, [renamedTag?.from ?? '']);
  if (!renamedTag || present !== (renamedTag.to ?? renamedTag.from))
    impossible(t('This cannot be undone: the tag has been renamed again since.'));
  const [{ from, to }, postIds] = [renamedTag, new Set(renamedTag.postIds)];
  for (const later of await renamesAfter(tx, id)) {
    const gaveSameTag = to !== null && later.to === to && later.postIds.some((postId) => postIds.has(postId));
    if (later.from === from || later.from === to || gaveSameTag) overridden();
  }
  await revertRename(tx, renamedTag);
}
