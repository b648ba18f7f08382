import { IMAGE_BYTES } from '@/lib/limits';

/** Given this list, an iPhone converts its HEIC photos to JPEG. */
export const IMAGE_TYPES = 'image/jpeg,image/png,image/webp,image/gif,image/avif';
export const IMAGE_HINT = `JPEG, PNG, WebP, GIF or AVIF, up to ${IMAGE_BYTES >> 20} MB.`;
