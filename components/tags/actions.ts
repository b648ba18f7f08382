'use server';
import { changeTag, retagPost } from '@/lib/moderation/tags';
import { paths } from '@/lib/core/urls/paths';
import { currentViewer } from '../account/viewer';
import { withDone } from '../confirmation/done-url';
import type { FormState } from '../form/form-state';
import { field, finish, idField } from '../form/respond';

export async function retagAction(_: FormState, form: FormData): Promise<FormState> {
  const id = idField(form);
  const result = await retagPost(await currentViewer(), id, field(form, 'tags'));
  return finish(result, form, (logged) => withDone(paths.post(id), 'retag', logged));
}

export async function changeTagAction(_: FormState, form: FormData): Promise<FormState> {
  const removes = form.has('remove');
  const result = await changeTag(await currentViewer(), field(form, 'from'), removes ? null : field(form, 'to'));
  return finish(result, form, (logged) =>
    withDone(paths.adminTags(), removes ? 'remove-tag' : logged.isMerge ? 'merge-tag' : 'rename-tag', logged),
  );
}
