'use client';

// Each form serves its own page, and opens in place on a thread.
import type { ReactNode } from 'react';
import type { Deleted } from '@/lib/comments/delete';
import type { DeletionChoices } from '@/lib/comments/details';
import { count } from '@/lib/count';
import type { Article } from '@/lib/embed/page';
import { Editor } from '../ui/editor';
import { Choice, Hidden, Input, Honeypot } from '../ui/fields';
import { Form } from '../ui/form';
import { commentAction, deleteCommentAction, editCommentAction, type Shown } from './actions';

interface Common<Value> {
  cancel?: ReactNode;
  onDone?: (value: Value, form: HTMLFormElement) => Promise<void>;
}

export function replyDrafts(viewerId: number): string {
  return `draft:${viewerId}:reply:`;
}

/** Each key goes on with the comment's id, a colon, and the revision that the edit began from. */
export function editDrafts(viewerId: number): string {
  return `draft:${viewerId}:edit:`;
}

interface ReplyProps extends Common<Shown> {
  viewerId?: number;
  postId?: number;
  /** Left out for a top-level comment. */
  parentId?: number;
  /** Stands in for `postId` while an article on another site has no thread yet. */
  article?: Article;
  /** The article to return to afterwards. */
  back?: string;
  quote?: string;
  autoFocus?: boolean;
}

export function ReplyForm(props: ReplyProps): ReactNode {
  const { viewerId, postId, parentId, article, back, cancel, onDone, ...editor } = props;
  const page = article ? `/embed/reply?${new URLSearchParams({ ...article })}` : `/posts/${postId}/reply`;
  const permalink = parentId ? `/comments/${parentId}/reply` : page;
  const draftKey =
    viewerId && (parentId ? replyDrafts(viewerId) + parentId : `draft:${viewerId}:comment:${postId ?? article?.url}`);
  return (
    <Form action={commentAction} permalink={permalink} onDone={onDone} className="writing">
      <Hidden name="postId" value={postId} />
      <Hidden name="parentId" value={parentId} />
      {Object.entries({ ...article, back }).map(
        ([name, value]) => value && <Hidden key={name} name={name} value={value} />,
      )}
      <Editor
        {...editor}
        label={parentId ? 'Your reply' : 'Add a comment'}
        draftKey={draftKey || undefined}
        rows={parentId ? 4 : 3}
        after={cancel}
        hidesLabel
        required
      >
        <button>{parentId ? 'Post reply' : 'Post comment'}</button>
      </Editor>
      <Honeypot />
    </Form>
  );
}

interface EditProps extends Common<Shown> {
  viewerId?: number;
  id: number;
  source?: { body: string; revision: number };
  autoFocus?: boolean;
}

export function EditForm({ viewerId, id, source, cancel, onDone, autoFocus }: EditProps): ReactNode {
  return (
    <Form action={editCommentAction} permalink={`/comments/${id}/edit`} onDone={onDone} className="writing">
      <Hidden name="id" value={id} />
      <Hidden name="revision" value={source?.revision} />
      <Editor
        label="Your comment"
        initial={source?.body}
        draftKey={viewerId && source ? `${editDrafts(viewerId)}${id}:${source.revision}` : undefined}
        rows={6}
        after={cancel}
        hidesLabel
        required
        autoFocus={autoFocus}
      >
        <button>Save</button>
      </Editor>
      <Honeypot />
    </Form>
  );
}

interface DeleteProps extends Common<Deleted> {
  id: number;
  choices: DeletionChoices;
}

export function DeleteForm({ id, choices, cancel, onDone }: DeleteProps): ReactNode {
  const { card, replies, canDeleteSubtree, isModerator, isOwn } = choices;
  const theReplies = count(replies, 'reply', 'replies');
  return (
    <Form action={deleteCommentAction} permalink={`/comments/${id}/delete`} onDone={onDone} className="writing">
      <Hidden name="id" value={id} />
      <fieldset>
        <legend>What should be deleted?</legend>
        {card && (
          <Choice type="radio" name="scope" value="comment" isChosen>
            {replies > 0 ? `Only this comment. A placeholder keeps its ${theReplies} in place.` : 'This comment.'}
          </Choice>
        )}
        {replies > 0 && canDeleteSubtree && (
          <Choice type="radio" name="scope" value="subtree" isChosen={!card}>
            The whole subtree: {theReplies} will go with it.
          </Choice>
        )}
        {replies > 0 && isModerator && (
          <Choice type="radio" name="scope" value="lift">
            This comment, with no placeholder: its replies move up to its parent.
          </Choice>
        )}
      </fieldset>
      {isModerator && !(isOwn && replies === 0) && <Input name="reason" label="Reason" hint="Authors are told this." />}
      <div className="buttons">
        <button className="danger">Delete</button>
        {isModerator && !isOwn && (
          <button name="spam" value="1" className="plain">
            Mark as spam
          </button>
        )}
        {cancel}
      </div>
    </Form>
  );
}
