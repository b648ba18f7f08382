'use server';
import { createDownloadLink } from '@/lib/transfer/backup/download';
import { currentRequest } from '@/lib/core/request';
import { currentViewer } from '../account/viewer';
import type { FormState } from '../form/form-state';
import { field, finish } from '../form/respond';

export async function downloadSiteAction(_: FormState, form: FormData): Promise<FormState> {
  const [what, password] = [field(form, 'what'), field(form, 'current')];
  const result = await createDownloadLink(await currentViewer(), what, password, currentRequest().ip);
  return finish(result, form, (path) => path);
}
