// Turns a comment's row into its text and permissions for one reader.
import type { ThreadComment } from '@/db/queries/comments/thread';
import { personOf } from '../access/person';
import { isAuthor, isModerator } from '../access/viewer';
import { canDeleteComment, canJudgeComment, whyNotEditable } from '../access/comment-permissions';
import { isHeldForImage } from '../spam/hold';
import { whyClosed } from '../access/post-permissions';
import type { OpenThread } from './open';
import { isPinned } from './tree/order';
import type { CommentPermissions, CommentText } from './view';

interface Describer {
  text: (row: ThreadComment) => CommentText;
  permissions: (row: ThreadComment | undefined, isLocked: boolean) => CommentPermissions;
}

export function describer({ actor, post, settings, visit }: OpenThread, namesakes: Set<string>): Describer {
  const moderate = isModerator(actor);
  const isMember = actor?.kind === 'member';
  const isOpen = !whyClosed(actor, post, settings);
  return {
    text: (row) => ({
      author: personOf(row.mutedId ? { ...row, authorAvatar: null } : row, namesakes),
      byPostAuthor: row.author !== null && row.authorId === post.authorId && row.author === post.author,
      html: row.html,
      createdAt: row.createdAt,
      isEdited: row.editedAt !== null,
      isPending: row.status === 'pending',
      isHeldForImage: isHeldForImage(row.holdReason),
      isPinned: isPinned(row),
      isNew: visit.isNew(row),
      isSaved: row.savedAt !== null,
      isMuted: row.mutedId !== null,
      score: row.ups - row.downs,
      vote: row.vote ?? 0,
    }),
    permissions(row, isLocked) {
      const writable = row !== undefined && isOpen && (!isLocked || moderate);
      const judge = row !== undefined && canJudgeComment(actor, row);
      return {
        reply: writable && row.status === 'visible',
        edit: writable && !whyNotEditable(actor, row, settings),
        delete: row !== undefined && canDeleteComment(actor, row),
        vote: judge,
        // The flag form is on Thicket's own pages, where a host account is not signed in.
        flag: judge && isMember,
        downVote: judge && (settings.downVotes || row.vote === -1),
        save: isMember && row?.status === 'visible',
        mute: isMember && row !== undefined && row.authorId !== null && !isAuthor(actor, row),
        moderate,
      };
    },
  };
}
