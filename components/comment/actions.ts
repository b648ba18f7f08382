'use server';

import { headers } from 'next/headers';
import { muteMember } from '@/lib/accounts/mute';
import { DELETE_SCOPES, deleteComment } from '@/lib/comments/delete';
import { loadCommentDetails } from '@/lib/comments/details';
import { editComment } from '@/lib/comments/edit';
import { landingPath } from '@/lib/comments/location';
import { postComment } from '@/lib/comments/reply';
import { saveComment } from '@/lib/comments/save';
import { vote } from '@/lib/comments/vote';
import { articleIn, commentOnArticle } from '@/lib/embed/page';
import type { Visitor } from '@/lib/comments/write-as';
import { t } from '@/lib/core/language/translate';
import { flagComment } from '@/lib/moderation/flag';
import { paths, permalink } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';
import { keepingPlace, placeIn } from '@/lib/thread/place';
import { localPath, parseId } from '@/lib/core/urls/url';
import { currentViewer } from '../account/viewer';
import { threadViewer } from '../embed/frame-session';
import { showInPlace } from '../thread/in-place';
import { withDone } from '../confirmation/done-url';
import type { FormState } from '../form/form-state';
import { choiceField, field, finish, idField, leaveFor, refused, sentValues } from '../form/respond';
import { attachImage } from './attach-image';
import { previewOf, staleEdit } from './editing';
import { MARKS } from './marks';
import { showWritten } from './show-written';
import { askToSignIn } from './write-first';

async function visitorIn(form: FormData): Promise<Visitor> {
  return {
    ip: currentRequest().ip,
    userAgent: (await headers()).get('user-agent') ?? '',
    proof: field(form, 'proof'),
    name: form.has('name') ? field(form, 'name') : undefined,
    email: field(form, 'email'),
  };
}

export async function commentAction(_: FormState, form: FormData): Promise<FormState> {
  const refusal = await attachImage(threadViewer, form);
  if (refusal) return refusal;
  if (form.has('preview')) return previewOf('comment', form);
  const destination = {
    postId: parseId(form.get('postId')),
    parentId: field(form, 'parentId') ? idField(form, 'parentId') : undefined,
  };
  const article = form.has('url') ? articleIn(sentValues(form)) : undefined;
  if (form.has('sign-in')) return askToSignIn(form, { ...destination, article });

  const viewer = await threadViewer();
  const text = { body: field(form, 'body'), honeypot: field(form, 'homepage'), visitor: await visitorIn(form) };
  const result = await (article
    ? commentOnArticle(viewer, article, text)
    : postComment(viewer, { ...destination, ...text }));
  if (result.ok) return showWritten(form, result.value, viewer === null);
  const canAsk = result.code === 'signed-out' && currentRequest().sender !== 'next';
  return canAsk ? askToSignIn(form, { ...destination, article }) : refused(result, form);
}

export async function editCommentAction(_: FormState, form: FormData): Promise<FormState> {
  const refusal = await attachImage(threadViewer, form);
  if (refusal) return refusal;
  if (form.has('preview')) return previewOf('comment', form);
  const [viewer, id] = [await threadViewer(), idField(form)];
  const edit = {
    body: field(form, 'body'),
    revision: Number(field(form, 'revision')),
    honeypot: field(form, 'homepage'),
    visitor: await visitorIn(form),
  };
  const result = await editComment(viewer, id, edit);
  const latest = !result.ok && result.field === 'revision' && (await loadCommentDetails(viewer, id));
  if (latest && latest.source)
    return staleEdit(result, form, { html: latest.card.html, revision: latest.source.revision });
  if (!result.ok) return refused(result, form);
  const location = landingPath(result.value);
  await showInPlace(form, { location, written: id });
  return leaveFor(location);
}

export async function deleteCommentAction(_: FormState, form: FormData): Promise<FormState> {
  const scope = choiceField(form, 'scope', DELETE_SCOPES);
  if (!scope) return refused({ code: 'invalid', message: t('Choose what to delete.'), field: 'scope' }, form);
  const asSpam = form.has('spam');
  const id = idField(form);
  const result = await deleteComment(await threadViewer(), id, { scope, asSpam, reason: field(form, 'reason') });
  if (!result.ok) return refused(result, form);
  const { postId, parentId, ...logged } = result.value;
  // For a top-level comment that is gone, the thread opens at its neighbour.
  const at = parentId ?? id;
  const location = withDone(`${paths.post(postId, { at })}#c${at}`, asSpam ? 'spam' : 'delete', logged);
  // Lifting replies moves them, which needs a full page load.
  if (scope !== 'lift') await showInPlace(form, { location, deleted: { id, isSubtree: scope === 'subtree' } });
  return leaveFor(location);
}

/** The page that the form names in `back`, opened at the comment. It may be a list, such as the saved comments. */
function backToComment(form: FormData, id: number): string {
  const back = localPath(form.get('back'));
  const place = placeIn(back);
  return place ? keepingPlace(permalink(id), place) : `${back.replace(/#.*/, '')}#c${id}`;
}

const VOTES = { up: 1, down: -1, unvote: 0 } as const;

/** One form serves a whole thread. The pressed button's name is the vote, and its value is the comment's id. */
export async function voteAction(_: FormState, form: FormData): Promise<FormState> {
  const name = form.has('up') ? 'up' : form.has('down') ? 'down' : 'unvote';
  const id = idField(form, name);
  const result = await vote(await threadViewer(), id, VOTES[name]);
  if (!result.ok) return refused(result, form);
  const location = backToComment(form, id);
  await showInPlace(form, { location });
  return leaveFor(location, result.value);
}

/** Saves or unsaves a comment, or mutes or unmutes its author. The pressed button says which, as for a vote. */
export async function markAction(_: FormState, form: FormData): Promise<FormState> {
  const name = MARKS.find((mark) => form.has(mark)) ?? 'save';
  const [viewer, id] = [await threadViewer(), idField(form, name)];
  const result = await (name.endsWith('save')
    ? saveComment(viewer, id, name === 'save')
    : muteMember(viewer, { commentId: id }, name === 'mute'));
  if (!result.ok) return refused(result, form);
  const location = backToComment(form, id);
  await showInPlace(form, { location });
  return leaveFor(location);
}

export async function flagAction(_: FormState, form: FormData): Promise<FormState> {
  const id = idField(form);
  const result = await flagComment(await currentViewer(), id, field(form, 'reason'));
  return finish(result, form, ({ isQueued }) => withDone(paths.comment(id), isQueued ? 'flag' : 'flag-dismissed'));
}
