// Saved comments, which only the member who saved them sees.
import { listComments } from '@/db/queries/comments/comment-list';
import { reader } from '@/db/engine/connection';
import { countSaved, listSavedIds, setSaved } from '@/db/queries/comments/saved-comments';
import { requireFullAccount, type Actor } from '../access/viewer';
import { t } from '../core/language/translate';
import { LIST_PAGE_SIZE, MAX_SAVED_COMMENTS } from '../core/limits';
import { paged, type Paged } from '../core/paging';
import { attempt, refuse, writeConcurrently, type Result } from '../core/use-case';
import type { CommentCard } from './details';
import { readableCommentToChange } from './find';
import { toListCard } from './list';
import { lockOwnAccount } from '../access/lock-account';

export function saveComment(actor: Actor, id: number, saved: boolean): Promise<Result> {
  return writeConcurrently(async (tx) => {
    requireFullAccount(actor);
    if (saved) await readableCommentToChange(tx, actor, id);
    await lockOwnAccount(tx, actor);
    await setSaved(tx, actor.id, id, saved);
    if (saved && (await countSaved(tx, actor.id)) > MAX_SAVED_COMMENTS) {
      refuse(
        'conflict',
        t('The limit is {max, plural, one {# saved comment} other {# saved comments}}. Unsave one first.', {
          max: MAX_SAVED_COMMENTS,
        }),
      );
    }
  });
}

/** Most recently saved first. Deleted comments are left out until they are restored. */
export function loadSavedComments(actor: Actor, page: number): Promise<Result<Paged<CommentCard>>> {
  return attempt(async () => {
    requireFullAccount(actor);
    const { items: ids, ...paging } = await paged(page, (slice) => listSavedIds(reader(), actor.id, slice));
    const found = await listComments(
      reader(),
      { audience: {}, status: 'visible', ids },
      { limit: LIST_PAGE_SIZE, offset: 0 },
    );
    return { ...paging, items: found.sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id)).map(toListCard) };
  });
}
