'use server';

import { deletePost } from '@/lib/posts/delete';
import { loadPostDetails } from '@/lib/posts/find';
import { createPost, editPost, type PostInput } from '@/lib/posts/write';
import { currentViewer } from '../account/viewer';
import { previewOf, staleEdit } from '../comment/editing';
import { withDone } from '../ui/done';
import type { FormState } from '../ui/form-state';
import { field, finish, idField } from '../ui/respond';

function postIn(form: FormData): PostInput {
  return { title: field(form, 'title'), body: field(form, 'body'), isDraft: form.has('draft') };
}

export async function createPostAction(_: FormState, form: FormData): Promise<FormState> {
  if (form.has('preview')) return previewOf('post', form);
  return finish(await createPost(await currentViewer(), postIn(form)), form, (id) => `/posts/${id}`);
}

export async function editPostAction(_: FormState, form: FormData): Promise<FormState> {
  if (form.has('preview')) return previewOf(form.has('html') ? 'html' : 'post', form);
  const [viewer, id] = [await currentViewer(), idField(form)];
  const result = await editPost(viewer, id, { ...postIn(form), revision: Number(field(form, 'revision')) });
  const latest = !result.ok && result.field === 'revision' && (await loadPostDetails(viewer, id))?.source;
  return latest ? staleEdit(result, form, latest) : finish(result, form, `/posts/${id}`);
}

export async function deletePostAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await deletePost(await currentViewer(), idField(form), field(form, 'reason'));
  return finish(result, form, withDone('/', 'delete-post'));
}
