// A comment's row of actions. The rare ones are in a menu, so that the row is one line on a phone.
import type { ReactNode } from 'react';
import { count } from '@/lib/count';
import { paths } from '@/lib/paths';
import type { CommentView } from '@/lib/thread/view';
import type { Mark } from '../comment/marks';
import { Menu } from '../ui/menu';

export function CommentActions({ comment }: { comment: CommentView }): ReactNode {
  const { id, text, can, links } = comment;
  const deleteLink = can.delete && (
    <a href={paths.deleteComment(id)} data-form="delete">
      delete
    </a>
  );
  // Someone who can vote has no room for it in the row, and it is not their own comment.
  const rareDelete = can.vote && deleteLink;
  const hasMenu = can.save || can.mute || can.flag || can.moderate || (text && (links.parent || links.next));
  return (
    <footer data-vote={text?.vote || undefined}>
      {can.vote && <VoteButton id={id} name="up" isPressed={text?.vote === 1} />}
      {text && text.score !== 0 && <span className="s">{count(text.score, 'point')}</span>}
      {can.downVote && <VoteButton id={id} name="down" isPressed={text?.vote === -1} />}
      {can.reply && (
        <a href={paths.replyToComment(id)} data-form="reply">
          reply
        </a>
      )}
      {can.edit && (
        <a href={paths.editComment(id)} data-form="edit">
          edit
        </a>
      )}
      {!rareDelete && deleteLink}
      {links.nextNew && <a href={links.nextNew}>next new</a>}
      {hasMenu && (
        <Menu id={`m${id}`} label="More actions">
          {can.save && <MarkLink id={id} mark={text?.isSaved ? 'unsave' : 'save'} />}
          {links.parent && <a href={links.parent}>go to parent</a>}
          {links.root && <a href={links.root}>go to root</a>}
          {links.next && <a href={links.next}>go to next</a>}
          {can.mute && <MarkLink id={id} mark={text?.isMuted ? 'unmute' : 'mute'} />}
          {can.moderate ? (
            <a href={paths.moderateComment(id)}>moderate</a>
          ) : (
            can.flag && <a href={paths.flagComment(id)}>flag</a>
          )}
          {rareDelete}
        </Menu>
      )}
      {text?.isSaved && <span className="tag">saved</span>}
    </footer>
  );
}

/**
 * The script sends it at once, and otherwise it leads to a page with a button. It is no button of the thread's form,
 * because Chromium looks through the whole page again for each of those that it parses.
 */
function MarkLink({ id, mark }: { id: number; mark: Mark }): ReactNode {
  return (
    <a href={paths.markComment(id, { as: mark })} data-mark={mark}>
      {mark.endsWith('mute') ? `${mark} author` : mark}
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
      aria-label={`Vote ${name}`}
      aria-pressed={isPressed}
    />
  );
}
