'use server';

import { moveThreads } from '@/lib/embed/move-threads';
import { discardJob } from '@/lib/transfer/uploads/discard';
import { optionsFrom, rerunJob } from '@/lib/transfer/uploads/start';
import { undoImport } from '@/lib/transfer/import/undo';
import { paths } from '@/lib/core/urls/paths';
import { currentViewer } from '../account/viewer';
import { withDone } from '../confirmation/done-url';
import type { FormState } from '../form/form-state';
import { field, finish, idField } from '../form/respond';

export async function jobAction(_: FormState, form: FormData): Promise<FormState> {
  const [viewer, id] = [await currentViewer(), idField(form)];
  if (form.has('discard')) return finish(await discardJob(viewer, id), form, paths.adminImport());
  const options = optionsFrom((name) => field(form, name));
  return finish(await rerunJob(viewer, id, options), form, paths.importJob(id));
}

export async function undoImportAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await undoImport(await currentViewer(), idField(form));
  return finish(result, form, ({ commentCount, postCount, keptPostCount }) =>
    withDone(paths.adminImport(), 'undo-import', {
      count: commentCount,
      posts: postCount,
      threadComments: keptPostCount,
    }),
  );
}

export async function moveThreadsAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await moveThreads(await currentViewer(), { from: field(form, 'from'), to: field(form, 'to') });
  return finish(result, form, ({ threadCount }) =>
    withDone(paths.moveThreads(), 'move-threads', { posts: threadCount }),
  );
}
