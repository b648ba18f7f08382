// Pictures are the images that belong to no text: avatars, and the site's logo and icon.
import type { Tx } from '@/db/engine/engine';
import { insertImage, publishPicture } from '@/db/queries/site/images';
import type { Encoded } from './encode';
import { newImageName } from '../core/urls/image-name';

interface Picture {
  name: string;
  width: number;
  height: number;
}

/** `memberId` is null for the logo and the icon, so that they survive the deletion of the admin's account. */
export async function storePicture(tx: Tx, encoded: Encoded, memberId: number | null): Promise<Picture> {
  const name = newImageName();
  // The digest is empty, so that uploading the same file for a text does not reuse this small copy.
  await insertImage(tx, { ...encoded, name, memberId, digest: '', uploadedAt: Date.now() });
  await publishPicture(tx, name);
  return { name, width: encoded.width, height: encoded.height };
}
