import type { Actor } from '@/lib/accounts/viewer';
import { uploadImage } from '@/lib/images/upload';
import type { FormState } from '../ui/form-state';
import { field, refused } from '../ui/respond';

/**
 * Uploads the form's `image`, and moves it into its `body` as Markdown. A preview, or a refusal of the text, then keeps
 * it. Returns the form's answer if the image is refused.
 */
export async function attachImage(viewer: () => Promise<Actor>, form: FormData): Promise<FormState<never> | undefined> {
  // A browser sends an empty file if none was chosen.
  const files = form.getAll('image').filter((file): file is File => typeof file !== 'string' && file.size > 0);
  form.delete('image');
  for (const file of files) {
    const result = await uploadImage(await viewer(), Buffer.from(await file.arrayBuffer()), field(form, 'description'));
    if (!result.ok) return refused({ ...result, field: result.field ?? 'image' }, form);
    form.set('body', [field(form, 'body').trimEnd(), result.value.markdown].filter(Boolean).join('\n\n'));
    form.delete('description');
  }
  return undefined;
}
