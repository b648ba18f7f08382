// Assigns an imported author's texts to a member. The imported name stays stored, for an undo and for later imports of
// the same file.
import { engine, transaction } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import {
  addItems,
  changeAuthor,
  itemsOf,
  listImportedAuthors,
  contentOfAuthor,
  type ImportedAuthor,
} from '@/db/queries/moderation/imported-authors';
import type { LogEntry } from '@/db/queries/moderation/log';
import { findMember, findMembersByNameKeys } from '@/db/queries/accounts/members';
import { nameKey } from '@/lib/access/identity';
import { requireAdmin, type Actor, type Viewer } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { MAX_NAME_LENGTH, MAX_QUERY_LENGTH } from '@/lib/core/limits';
import { paged, type Paged } from '@/lib/core/paging';
import { storable } from '@/lib/core/input';
import { attempt, refuse, type Result } from '@/lib/core/use-case';
import { impossible, record, type Logged, type Undone } from '@/lib/moderation-log/record';

export type { ImportedAuthor };

/** `find` is part of a name. */
export function loadImportedAuthors(actor: Actor, find: string, page: number): Promise<Result<Paged<ImportedAuthor>>> {
  return attempt(async () => {
    requireAdmin(actor);
    const part = storable(find.slice(0, MAX_QUERY_LENGTH));
    return paged(page, (slice) => listImportedAuthors(engine().background, part, slice));
  });
}

/** `name` must match exactly. The member is given by id or by name. */
export function assignImportedAuthor(
  actor: Actor,
  name: string,
  to: { id: number } | { name: string },
): Promise<Result<Logged>> {
  return attempt(async () => {
    requireAdmin(actor);
    const writings = await contentOfAuthor(engine().background, storable(name));
    return transaction(async (tx) => {
      const [member] =
        'id' in to
          ? [await findMember(tx, to.id)]
          : await findMembersByNameKeys(tx, [nameKey(to.name.slice(0, 4 * MAX_NAME_LENGTH))]);
      if (!member) refuse('not-found', t('There is no such member. Give the name as their profile has it.'), 'member');
      if (member.kind === 'guest') refuse('invalid', t('A guest cannot be given posts and comments.'), 'member');
      const { postIds, commentIds } = await changeAuthor(tx, writings, { from: null, to: member.id });
      const [count, posts] = [commentIds.length, postIds.length];
      if (count + posts === 0)
        refuse(
          'not-found',
          t('No imported author has that name. They may have been given to a member already.'),
          'name',
        );
      const details = { assigned: { name, postIds } };
      const entry = await record(tx, actor, 'assign-author', { memberId: member.id, count, details });
      await addItems(tx, entry.id, commentIds);
      return { count, posts, entryId: entry.id };
    });
  });
}

/** Texts that the member has edited stay theirs. */
export async function reverseAssignment(
  tx: Tx,
  actor: Viewer,
  { id, memberId, details, createdAt }: LogEntry,
): Promise<Undone> {
  requireAdmin(actor);
  const writings = { postIds: details.assigned?.postIds ?? [], commentIds: await itemsOf(tx, id) };
  const reversal = { from: memberId, to: null, editedBefore: createdAt };
  const { postIds, commentIds } = await changeAuthor(tx, writings, reversal);
  if (postIds.length + commentIds.length === 0)
    impossible(t('This cannot be undone: all of it has been edited or erased since.'));
  const isWhole = postIds.length === writings.postIds.length && commentIds.length === writings.commentIds.length;
  return { count: commentIds.length, caveat: isWhole ? undefined : 'partly' };
}
