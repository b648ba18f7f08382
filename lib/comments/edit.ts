import { lineageOf } from '@/db/ancestry';
import { findComment, findSameText, insertRevision, updateComment } from '@/db/comments';
import { reader } from '@/db/connection';
import type { Tx } from '@/db/engine';
import { removeImageUses } from '@/db/images';
import type { Actor } from '../accounts/viewer';
import { writeAs, type Visitor, type Writing } from '../guests/write';
import { keepImages } from '../images/uses';
import { t } from '../language/translate';
import { EDITS_PER_COMMENT } from '../limits';
import { mailModerators } from '../mail/notify';
import { holdReason } from '../moderation/hold';
import { announce } from '../notices/announce';
import { whyClosed } from '../posts/permissions';
import { perMinute, spend } from '../rate-limit';
import { loadSettings } from '../site/settings';
import { DAY } from '../time';
import { attempt, refuse, type Result } from '../use-case';
import { emit } from '../webhooks/emit';
import { readableCommentToChange } from './find';
import { whyBranchClosed, whyNotEditable } from './permissions';
import type { Written } from './reply';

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
  const most = settings.commentsPerMinute * EDITS_PER_COMMENT;
  const limit = t('The limit is {most, plural, one {# edit} other {# edits}} a minute.', { most });
  await spend(tx, perMinute(actor.id, most, 'edit', limit));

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
    // No undo may hide the new words.
    entryId: null,
    ...(held && ({ status: 'pending', holdReason: held } as const)),
  };
  await updateComment(tx, comment, changes, content.words);
  await keepImages(tx, { commentId: id, revision: changes.revision }, content.referents);
  await (held ? mailModerators(tx) : announce(tx, { ...comment, ...changes }, lineage, { isEdit: true }));
  if (held && wasPublic) await emit(tx, 'comment.held', id);
  return { ...written, isPending: written.isPending || held !== undefined };
}
