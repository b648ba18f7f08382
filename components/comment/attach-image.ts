import type { Actor } from '@/lib/access/viewer';
import { escapeDescription } from '@/lib/images/markdown';
import { storedImagePath } from '@/lib/core/urls/image-name';
import { uploadImage } from '@/lib/images/upload';
import { MAX_DESCRIPTION_LENGTH } from '@/lib/core/limits';
import { currentRequest } from '@/lib/core/request';
import { oneLine } from '@/lib/core/input';
import { takeFiles } from '../form/files';
import type { FormState } from '../form/form-state';
import { field, refused } from '../form/respond';

/**
 * Uploads the form's `image`, and appends its Markdown to `body`, so that it survives a preview or a refusal. Returns
 * the form's state if the image is refused.
 */
export async function attachImage(viewer: () => Promise<Actor>, form: FormData): Promise<FormState | undefined> {
  const files = await takeFiles(form, 'image');
  if (files.length === 0 && currentRequest().sender === 'browser') describeEarlierImage(form);
  for (const file of files) {
    const result = await uploadImage(await viewer(), file, field(form, 'description'));
    if (!result.ok) return refused({ ...result, field: result.field ?? 'image' }, form);
    form.set('body', [field(form, 'body').trimEnd(), result.value.markdown].filter(Boolean).join('\n\n'));
    form.delete('description');
  }
  return undefined;
}

/** Without JavaScript, a description may be typed after a preview has moved its image into the text. */
function describeEarlierImage(form: FormData): void {
  const body = field(form, 'body');
  const description = oneLine(field(form, 'description').slice(0, MAX_DESCRIPTION_LENGTH));
  const at = description ? body.lastIndexOf(`![](${storedImagePath('')}`) : -1;
  if (at < 0) return;
  form.set('body', `${body.slice(0, at)}![${escapeDescription(description)}${body.slice(at + 2)}`);
  form.delete('description');
}
