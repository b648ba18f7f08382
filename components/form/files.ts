import { t } from '@/lib/core/language/translate';
import { currentRequest, type FileField } from '@/lib/core/request';
import type { Result } from '@/lib/core/use-case';

/** Takes a field's files out of the form, so that they are not sent back with it. */
export async function takeFiles(form: FormData, name: FileField): Promise<Buffer[]> {
  const [large, sent] = [currentRequest().files?.[name], form.getAll(name)];
  form.delete(name);
  if (large) return [large];
  // A browser sends an empty file without a name if none was chosen.
  const chosen = sent.filter((file) => typeof file !== 'string' && (file.size > 0 || file.name !== ''));
  return Promise.all(chosen.map(async (file) => Buffer.from(await (file as File).arrayBuffer())));
}

/** Reads a `PictureField`: a new file, null to remove the picture, or undefined to keep it. */
export async function takePicture(form: FormData, name: FileField): Promise<Buffer | null | undefined> {
  return (await takeFiles(form, name))[0] ?? (form.has(`remove-${name}`) ? null : undefined);
}

/** Asks the user to choose the file again, because a re-rendered form loses it. With JavaScript the form keeps it. */
export function noteLostFiles<Value>(result: Result<Value>, files: unknown[]): Result<Value> {
  if (result.ok || currentRequest().sender !== 'browser' || !files.some(Boolean)) return result;
  return { ...result, message: `${result.message} ${t('Nothing was saved, so choose your file again.')}` };
}
