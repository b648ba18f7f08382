'use server';

import { localPath, parseId, withQuery } from '@/lib/url';
import { DELETE_SCOPES, deleteComment, type Deleted } from '@/lib/comments/delete';
import { loadCommentDetails } from '@/lib/comments/details';
import { editComment } from '@/lib/comments/edit';
import { landingPath } from '@/lib/comments/place';
import { postComment, type Written } from '@/lib/comments/reply';
import { vote } from '@/lib/comments/vote';
import { articleIn, commentOnArticle } from '@/lib/embed/page';
import { flagComment } from '@/lib/moderation/flag';
import { currentRequest } from '@/lib/request';
import type { Result } from '@/lib/use-case';
import { currentViewer } from '../account/viewer';
import { atComment, wayBack } from '../embed/way-back';
import { commentsFragment, type Fragments } from '../thread/fragments';
import { withDone } from '../ui/done-url';
import type { FormState } from '../ui/form-state';
import { choiceField, field, finish, idField, refused, sentValues } from '../ui/respond';
import { previewOf, staleEdit } from './editing';

/** A written comment with its markup, which saves an open thread from asking for that. */
export type Shown = Written & { fragment?: Fragments['comments'] };

async function withMarkup(result: Result<Written>): Promise<Result<Shown>> {
  if (!result.ok || currentRequest().wantsDocument) return result;
  const { value } = result;
  return { ok: true, value: { ...value, fragment: await commentsFragment(value.postId, [value.id]) } };
}

export async function commentAction(_: FormState<Shown>, form: FormData): Promise<FormState<Shown>> {
  if (form.has('preview')) return previewOf('comment', form);
  const viewer = await currentViewer();
  const text = { body: field(form, 'body'), honeypot: field(form, 'homepage') };
  const place = {
    postId: parseId(form.get('postId')),
    parentId: field(form, 'parentId') ? idField(form, 'parentId') : undefined,
  };
  const sent = sentValues(form);
  const result = await (form.has('url')
    ? commentOnArticle(viewer, articleIn(sent), text)
    : postComment(viewer, { ...place, ...text }));
  // A form may lead only to this site, so the way back to an article takes JavaScript, as its frame does.
  const back = currentRequest().wantsDocument ? undefined : await wayBack(sent);
  // The frame may get no cookies, and would then not show the author their held comment.
  return finish(await withMarkup(result), form, (written) =>
    back && !written.isPending ? atComment(back, written.id) : landingPath(written),
  );
}

export async function editCommentAction(_: FormState<Shown>, form: FormData): Promise<FormState<Shown>> {
  if (form.has('preview')) return previewOf('comment', form);
  const [viewer, id] = [await currentViewer(), idField(form)];
  const edit = {
    body: field(form, 'body'),
    revision: Number(field(form, 'revision')),
    honeypot: field(form, 'homepage'),
  };
  const result = await editComment(viewer, id, edit);
  const latest = !result.ok && result.field === 'revision' && (await loadCommentDetails(viewer, id));
  if (latest && latest.source)
    return staleEdit(result, form, { html: latest.card.html, revision: latest.source.revision });
  return finish(await withMarkup(result), form, landingPath);
}

export async function deleteCommentAction(_: FormState<Deleted>, form: FormData): Promise<FormState<Deleted>> {
  const scope = choiceField(form, 'scope', DELETE_SCOPES);
  if (!scope) return refused({ code: 'invalid', message: 'Choose what to delete.', field: 'scope' }, form);
  const asSpam = form.has('spam');
  const result = await deleteComment(await currentViewer(), idField(form), {
    scope,
    asSpam,
    reason: field(form, 'reason'),
  });
  return finish(result, form, ({ postId, parentId, ...logged }) => {
    const place = parentId ? `${withQuery(`/posts/${postId}`, { at: parentId })}#c${parentId}` : `/posts/${postId}`;
    return withDone(place, asSpam ? 'spam' : 'delete', logged);
  });
}

/** One form serves a whole thread. The pressed button's name says how to vote, and its value on what. */
export async function voteAction(_: FormState<number>, form: FormData): Promise<FormState<number>> {
  const [name, value] = form.has('up')
    ? ['up', 1 as const]
    : form.has('down')
      ? ['down', -1 as const]
      : ['unvote', 0 as const];
  const id = idField(form, name);
  const back = new URL(localPath(form.get('back')), 'http://local.invalid');
  // The vote may change the order, and with it the page that the comment is on.
  if (back.pathname.startsWith('/posts/')) back.searchParams.set('at', String(id));
  return finish(await vote(await currentViewer(), id, value), form, `${back.pathname}${back.search}#c${id}`);
}

export async function flagAction(_: FormState, form: FormData): Promise<FormState> {
  const id = idField(form);
  const result = await flagComment(await currentViewer(), id, field(form, 'reason'));
  return finish(result, form, withDone(`/comments/${id}`, 'flag'));
}
