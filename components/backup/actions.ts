'use server';
import { offerDownload } from '@/lib/backup/download';
import { currentRequest } from '@/lib/request';
import { currentViewer } from '../account/viewer';
import type { FormState } from '../ui/form-state';
import { field, finish } from '../ui/respond';

export async function downloadSiteAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await offerDownload(
    await currentViewer(),
    field(form, 'what'),
    field(form, 'current'),
    currentRequest().ip,
  );
  return finish(result, form, (path) => path);
}
