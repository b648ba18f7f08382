// Each form has its own page. The script fetches the form from there to open it inside a thread.
import { cache, type ReactNode } from 'react';
import { isGuest, type Actor } from '@/lib/access/viewer';
import type { DeletionChoices } from '@/lib/comments/details';
import { mayWrite } from '@/lib/comments/write-as';
import { whyNoUploads } from '@/lib/images/upload';
import { t } from '@/lib/core/language/translate';
import { sendsMail } from '@/lib/notify/mail/enqueue';
import { holdsImagesOf } from '@/lib/spam/hold';
import { paths } from '@/lib/core/urls/paths';
import { siteSettings } from '../site/settings';
import { BackLink, returnUrl } from '../thread/place';
import { Editor } from '../form/editor';
import { Choice, Hidden, Honeypot, Input } from '../form/fields';
import { Form } from '../form/form';
import { commentAction, deleteCommentAction, editCommentAction } from './actions';
import { ProofField } from './guest-fields';
import { ReplyFields } from './reply-fields';
import { replyPage, type Target, type UnsentText } from './write-first';

/** The prefix of a viewer's draft keys in local storage. */
export function draftsOf(viewer: Actor): string {
  return `draft:${viewer?.id ?? 0}:`;
}

/** The editor's `images` prop, computed once for all the forms of a page. */
export const imagesFor = cache(async (viewer: Actor, kind: 'comment' | 'post' = 'comment') => {
  const settings = await siteSettings();
  if (!viewer || whyNoUploads(viewer, settings)) return undefined;
  return (await holdsImagesOf(viewer, settings, kind)) ? 'held' : 'shown';
});

/** With `discards`, the script forgets the form's draft. */
export function Cancel({ to, discards }: { to: string; discards?: boolean }): ReactNode {
  return (
    <BackLink href={to} data-cancel={discards ? 'discard' : ''}>
      {t('Cancel')}
    </BackLink>
  );
}

interface ReplyProps extends Target {
  viewer: Actor;
  /** The article to return to afterwards. */
  back?: string;
  /** The text that was sent before signing in, and its token. */
  unsent?: UnsentText;
  cancelTo?: string;
  autoFocus?: boolean;
}

/** Shown to everyone. A visitor who must sign in is asked to on submitting it. */
export async function ReplyForm(props: ReplyProps): Promise<ReactNode> {
  const { viewer, postId, parentId, article, back, unsent, cancelTo, autoFocus } = props;
  const isReply = parentId !== undefined;
  const isAsGuest = (!viewer || isGuest(viewer)) && mayWrite(viewer, await siteSettings());
  const others = Object.entries({ ...article, back, kept: unsent?.token }).filter(([, value]) => value);
  return (
    <ReplyFields
      action={commentAction}
      permalink={replyPage(props)}
      values={{ postId: postId ?? '', parentId: parentId ?? '', ...Object.fromEntries(others) }}
      isReply={isReply}
      own={draftsOf(viewer)}
      draft={isReply ? `reply:${parentId}` : `comment:${postId ?? article?.url}`}
      mentionsUrl={paths.mentions(postId ? { post: postId } : { comment: parentId })}
      images={await imagesFor(viewer)}
      initial={unsent?.body}
      isUnsent={Boolean(unsent && viewer && !isGuest(viewer))}
      guest={isAsGuest ? { asksName: !viewer, asksEmail: sendsMail() } : undefined}
      cancelUrl={cancelTo && (await returnUrl(cancelTo))}
      autoFocus={autoFocus}
    />
  );
}

interface EditProps {
  viewer: Actor;
  id: number;
  source?: { body: string; revision: number };
  cancelTo: string;
}

export async function EditForm({ viewer, id, source, cancelTo }: EditProps): Promise<ReactNode> {
  return (
    <Form action={editCommentAction} permalink={paths.editComment(id)} className="writing" isInPlace>
      <Hidden name="id" value={id} />
      <Hidden name="revision" value={source?.revision} />
      <Editor
        label={t('Your comment')}
        initial={source?.body}
        draftKey={viewer && source ? `${draftsOf(viewer)}edit:${id}:${source.revision}` : undefined}
        rows={6}
        mentionsUrl={paths.mentions({ comment: id })}
        images={await imagesFor(viewer)}
        after={<Cancel to={cancelTo} discards />}
        hidesLabel
        required
        autoFocus
      >
        <button>{t('Save', { $context: 'store changes' })}</button>
      </Editor>
      {isGuest(viewer) && <ProofField />}
      <Honeypot />
    </Form>
  );
}

interface DeleteProps {
  id: number;
  choices: DeletionChoices;
  cancelTo: string;
}

export function DeleteForm({ id, choices, cancelTo }: DeleteProps): ReactNode {
  const { card, replies, canDeleteSubtree, isModerator, isOwn } = choices;
  return (
    <Form action={deleteCommentAction} permalink={paths.deleteComment(id)} isInPlace className="writing">
      <Hidden name="id" value={id} />
      <fieldset>
        <legend>{t('What should be deleted?')}</legend>
        {card && (
          <Choice type="radio" name="scope" value="comment" isChosen>
            {replies > 0
              ? t(
                  'Only this comment. A placeholder keeps its {replies, plural, one {# reply} other {# replies}} in place.',
                  { replies },
                )
              : t('This comment.')}
          </Choice>
        )}
        {replies > 0 && canDeleteSubtree && (
          <Choice type="radio" name="scope" value="subtree" isChosen={!card}>
            {t('The whole subtree: {replies, plural, one {# reply} other {# replies}} will go with it.', { replies })}
          </Choice>
        )}
        {replies > 0 && isModerator && (
          <Choice type="radio" name="scope" value="lift">
            {t('This comment, with no placeholder: its replies move up to its parent.')}
          </Choice>
        )}
      </fieldset>
      {isModerator && !(isOwn && replies === 0) && (
        <Input name="reason" label={t('Reason')} hint={t('Authors are told this.')} />
      )}
      <div className="buttons">
        <button className="danger">{t('Delete')}</button>
        {isModerator && !isOwn && (
          <button name="spam" value="1" className="plain">
            {t('Mark as spam')}
          </button>
        )}
        <Cancel to={cancelTo} />
      </div>
    </Form>
  );
}
