// Pictures are the images that belong to no text: avatars, and the site's logo and icon.
import type { Tx } from '@/db/engine/engine';
import { insertImage, publishPicture } from '@/db/queries/site/images';
import type { Encoded } from './encode';
import { newImageName } from '../core/urls/image-name';

export interface Picture {
  name: string;
  width: number;
  height: number;
}

/** The site's own pictures have no member, so that they outlast the admin who uploaded them. */
export async function storePicture(tx: Tx, encoded: Encoded, memberId: number | null): Promise<Picture> {
  const name = newImageName();
  // Without a digest, uploading the same file for a text does not find this small copy.
  await insertImage(tx, { ...encoded, name, memberId, digest: '', uploadedAt: Date.now() });
  await publishPicture(tx, name);
  return { name, width: encoded.width, height: encoded.height };
}
