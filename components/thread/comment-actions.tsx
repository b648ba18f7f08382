// A comment's row of actions. The rare ones are in a menu, so that the row is one line on a phone.
import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import type { CommentView } from '@/lib/thread/view';
import type { Mark } from '../comment/marks';
import { Menu } from '../ui/menu';

export function CommentActions({ comment }: { comment: CommentView }): ReactNode {
  const { id, text, can, links } = comment;
  const deleteLink = can.delete && (
    <a href={paths.deleteComment(id)} data-form="delete">
      {t('delete', { $context: 'verb, under a comment' })}
    </a>
  );
  // A moderator's link to delete someone else's comment goes in the menu, because the vote buttons fill the row.
  const rareDelete = can.vote && deleteLink;
  const hasMenu = can.save || can.mute || can.flag || can.moderate || (text && (links.parent || links.next));
  return (
    <footer data-vote={text?.vote || undefined}>
      {can.vote && <VoteButton id={id} name="up" isPressed={text?.vote === 1} />}
      {text && text.score !== 0 && (
        <span className="s">{t('{count, plural, one {# point} other {# points}}', { count: text.score })}</span>
      )}
      {can.downVote && <VoteButton id={id} name="down" isPressed={text?.vote === -1} />}
      {can.reply && (
        <a href={paths.replyToComment(id)} data-form="reply">
          {t('reply', { $context: 'verb, under a comment' })}
        </a>
      )}
      {can.edit && (
        <a href={paths.editComment(id)} data-form="edit">
          {t('edit', { $context: 'verb, under a comment' })}
        </a>
      )}
      {!rareDelete && deleteLink}
      {links.nextNew && (
        <a href={links.nextNew}>{t('next new', { $context: 'link under a comment, to the next new one' })}</a>
      )}
      {hasMenu && (
        <Menu id={`m${id}`} label={t('More actions')}>
          {can.save && <MarkLink id={id} mark={text?.isSaved ? 'unsave' : 'save'} />}
          {links.parent && <a href={links.parent}>{t('go to parent')}</a>}
          {links.root && <a href={links.root}>{t('go to root')}</a>}
          {links.next && <a href={links.next}>{t('go to next')}</a>}
          {can.mute && <MarkLink id={id} mark={text?.isMuted ? 'unmute' : 'mute'} />}
          {can.moderate ? (
            <a href={paths.moderateComment(id)}>{t('moderate', { $context: 'verb, in a comment’s menu' })}</a>
          ) : (
            can.flag && <a href={paths.flagComment(id)}>{t('flag', { $context: 'verb, in a comment’s menu' })}</a>
          )}
          {rareDelete}
        </Menu>
      )}
      {text?.isSaved && <span className="tag">{t('saved', { $context: 'mark under a comment' })}</span>}
    </footer>
  );
}

const MARK_LABELS: Record<Mark, () => string> = {
  save: () => t('save', { $context: 'verb, in a comment’s menu' }),
  unsave: () => t('unsave', { $context: 'verb, in a comment’s menu' }),
  mute: () => t('mute author'),
  unmute: () => t('unmute author'),
};

/**
 * With JavaScript, a click saves or mutes at once. Without, it opens a page with a button. This is a link because Chromium
 * searches the whole page for each `<button form>` that it parses, which takes over a second on a long thread.
 */
function MarkLink({ id, mark }: { id: number; mark: Mark }): ReactNode {
  return (
    <a href={paths.markComment(id, { as: mark })} data-mark={mark}>
      {MARK_LABELS[mark]()}
    </a>
  );
}

/** A pressed button takes the vote back, so that sending the same press twice does no harm. */
function VoteButton({ id, name, isPressed }: { id: number; name: 'up' | 'down'; isPressed: boolean }): ReactNode {
  return (
    <button
      form="vote"
      name={isPressed ? 'unvote' : name}
      value={id}
      className={name}
      aria-label={name === 'up' ? t('Vote up') : t('Vote down')}
      aria-pressed={isPressed}
    />
  );
}
