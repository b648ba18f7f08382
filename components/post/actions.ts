'use server';

import { flagPost } from '@/lib/moderation/flag';
import { POST_SCOPES } from '@/lib/posts/hide-post';
import { paths } from '@/lib/core/urls/paths';
import { deletePost } from '@/lib/posts/delete';
import { loadPostDetails } from '@/lib/posts/find';
import { createPost, editPost, type PostInput } from '@/lib/posts/write';
import { currentViewer } from '../account/viewer';
import { attachImage } from '../comment/attach-image';
import { previewOf, staleEdit } from '../comment/editing';
import { withDone } from '../confirmation/done-url';
import type { FormState } from '../form/form-state';
import { choiceField, field, finish, idField } from '../form/respond';

function postIn(form: FormData): PostInput {
  return {
    title: field(form, 'title'),
    body: field(form, 'body'),
    // Unchanged tags are not sent on, so that they do not overwrite tags that a moderator has set since.
    tags: form.has('tags') && form.get('tags') !== form.get('shownTags') ? field(form, 'tags') : undefined,
    isDraft: form.has('draft'),
    honeypot: field(form, 'homepage'),
  };
}

export async function createPostAction(_: FormState, form: FormData): Promise<FormState> {
  const refusal = await attachImage(currentViewer, form);
  if (refusal) return refusal;
  if (form.has('preview')) return previewOf('post', form);
  return finish(await createPost(await currentViewer(), postIn(form)), form, (id) => paths.post(id));
}

export async function editPostAction(_: FormState, form: FormData): Promise<FormState> {
  const refusal = await attachImage(currentViewer, form);
  if (refusal) return refusal;
  if (form.has('preview')) return previewOf(form.has('html') ? 'html' : 'post', form);
  const [viewer, id] = [await currentViewer(), idField(form)];
  const result = await editPost(viewer, id, { ...postIn(form), revision: Number(field(form, 'revision')) });
  const latest = !result.ok && result.field === 'revision' && (await loadPostDetails(viewer, id))?.source;
  return latest ? staleEdit(result, form, latest) : finish(result, form, paths.post(id));
}

export async function deletePostAction(_: FormState, form: FormData): Promise<FormState> {
  const id = idField(form);
  const deletion = { scope: choiceField(form, 'scope', POST_SCOPES), reason: field(form, 'reason') };
  return finish(await deletePost(await currentViewer(), id, deletion), form, ({ isThreadKept, entryId }) =>
    isThreadKept
      ? withDone(paths.post(id), 'delete-post-text', { entryId })
      : withDone(paths.home(), 'delete-post', { entryId }),
  );
}

export async function flagPostAction(_: FormState, form: FormData): Promise<FormState> {
  const id = idField(form);
  const result = await flagPost(await currentViewer(), id, field(form, 'reason'));
  return finish(result, form, ({ isQueued }) => withDone(paths.post(id), isQueued ? 'flag-post' : 'flag-dismissed'));
}
