import type { Actor } from '@/lib/accounts/viewer';
import { escapeDescription } from '@/lib/images/markdown';
import { uploadImage } from '@/lib/images/upload';
import { DESCRIPTION_LENGTH } from '@/lib/limits';
import { paths } from '@/lib/paths';
import { currentRequest } from '@/lib/request';
import { oneLine } from '@/lib/text';
import type { FormState } from '../ui/form-state';
import { field, refused } from '../ui/respond';

/**
 * Uploads the form's `image`, and moves it into its `body` as Markdown. A preview, or a refusal of the text, then keeps
 * it. Returns the form's answer if the image is refused.
 */
export async function attachImage(viewer: () => Promise<Actor>, form: FormData): Promise<FormState<never> | undefined> {
  const files = await filesIn(form);
  form.delete('image');
  if (files.length === 0 && currentRequest().sender === 'browser') describeEarlierImage(form);
  for (const file of files) {
    const result = await uploadImage(await viewer(), file, field(form, 'description'));
    if (!result.ok) return refused({ ...result, field: result.field ?? 'image' }, form);
    form.set('body', [field(form, 'body').trimEnd(), result.value.markdown].filter(Boolean).join('\n\n'));
    form.delete('description');
  }
  return undefined;
}

async function filesIn(form: FormData): Promise<Buffer[]> {
  const { image } = currentRequest();
  if (image) return [image];
  // A browser sends an empty file without a name if none was chosen.
  const chosen = form.getAll('image').filter((file) => typeof file !== 'string' && (file.size > 0 || file.name !== ''));
  return Promise.all(chosen.map(async (file) => Buffer.from(await (file as File).arrayBuffer())));
}

/** Without JavaScript, a description may be typed after a preview has moved its image into the text. */
function describeEarlierImage(form: FormData): void {
  const [body, description] = [field(form, 'body'), oneLine(field(form, 'description').slice(0, DESCRIPTION_LENGTH))];
  const at = description ? body.lastIndexOf(`![](${paths.image('')}`) : -1;
  if (at < 0) return;
  form.set('body', `${body.slice(0, at)}![${escapeDescription(description)}${body.slice(at + 2)}`);
  form.delete('description');
}
