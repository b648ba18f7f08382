import { t } from '@/lib/core/language/translate';
import { MAX_IMAGE_BYTES } from '@/lib/core/limits';

/** Given this list, an iPhone converts its HEIC photos to JPEG. */
export const IMAGE_TYPES = 'image/jpeg,image/png,image/webp,image/gif,image/avif';

export function imageHint(): string {
  return t('JPEG, PNG, WebP, GIF or AVIF, up to {megabytes, number} MB.', { megabytes: MAX_IMAGE_BYTES >> 20 });
}
