import { lineageOf } from '@/db/queries/comments/ancestry';
import { findComment, findSameText, insertRevision, updateComment } from '@/db/queries/comments/comments';
import { reader } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { removeImageUses } from '@/db/queries/site/images';
import type { Actor } from '../access/viewer';
import { writeAs, type Visitor, type Writing } from './write-as';
import { recordImageUses } from '../images/uses';
import { t } from '../core/language/translate';
import { holdReason } from '../spam/hold';
import { whyClosed } from '../access/post-permissions';
import { consume } from '../core/rate-limits/consume';
import { loadSettings } from '../core/settings/settings';
import { DAY } from '../core/runtime/time';
import { attempt, refuse, type Result } from '../core/use-case';
import { readableCommentToChange } from './find';
import { whyBranchClosed, whyNotEditable } from '../access/comment-permissions';
import type { Written } from './reply';
import { rateLimits } from '../core/rate-limits/table';
import { raise } from '../notify/events';

export interface EditInput {
  body: string;
  /** The revision that the form was filled from. */
  revision: number;
  honeypot?: string;
  visitor?: Visitor;
}

export function editComment(actor: Actor, id: number, input: EditInput): Promise<Result<Written>> {
  return attempt(async () => {
    const earlier = (await findComment(reader(), id))?.referents;
    return writeAs(actor, { ...input, earlier }, 'edit', (tx, writing) => applyEdit(tx, writing, id, input));
  });
}

async function applyEdit(tx: Tx, writing: Writing, id: number, input: EditInput): Promise<Written> {
  const { author: actor, content, suspicion, neighbourIds } = writing;
  const { comment, post } = await readableCommentToChange(tx, actor, id);
  const settings = await loadSettings(tx);
  const lineage = await lineageOf(tx, id);
  const barred =
    whyNotEditable(actor, comment, settings) ?? whyClosed(actor, post, settings) ?? whyBranchClosed(actor, lineage);
  if (barred) refuse('forbidden', barred);

  const written = { id, postId: post.id, depth: lineage.length, isPending: comment.status === 'pending' };
  if (content.body === comment.body) return written;
  if (input.revision !== comment.revision) {
    refuse('conflict', t('The comment has changed since you began this edit.'), 'revision');
  }
  await consume(tx, rateLimits.edit(actor.id));

  const now = Date.now();
  const isRepeated = (await findSameText(tx, [actor.id, ...neighbourIds], content.body, now - DAY)).length > 0;
  const held = await holdReason(tx, actor, settings, {
    kind: 'comment',
    ...content,
    honeypot: input.honeypot,
    suspicion,
    isRepeated,
    earlier: comment.referents,
  });
  // The history is public, so it keeps only revisions that were visible.
  const wasPublic = comment.status === 'visible';
  if (wasPublic) {
    const { revision, body, html, format, referents } = comment;
    const writtenAt = comment.editedAt ?? comment.createdAt;
    await insertRevision(tx, { commentId: id, revision, body, html, format, referents, writtenAt });
  } else {
    await removeImageUses(tx, { commentId: id, revision: comment.revision });
  }
  const changes = {
    body: content.body,
    html: content.html,
    format: 'markdown' as const,
    referents: content.referents,
    revision: comment.revision + 1,
    editedAt: comment.arrival === null ? null : now,
    // Detaches the comment from its log entry, so that undoing that entry cannot hide the new text.
    entryId: null,
    ...(held && ({ status: 'pending', holdReason: held } as const)),
  };
  await updateComment(tx, comment, changes, content.words);
  await recordImageUses(tx, { commentId: id, revision: changes.revision }, content.referents);
  if (held) await raise(tx, { type: 'comment.edit-held', commentId: id, wasPublic });
  else await raise(tx, { type: 'comment.edited', comment: { ...comment, ...changes }, lineage });
  return { ...written, isPending: written.isPending || held !== undefined };
}
