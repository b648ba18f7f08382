import { and, asc, eq, inArray, sql, type SQL } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { images } from '@/db/schema';
import { idList } from '../sql-parts';
import { canReadComment, canReadDeletedPost, canReadPost, canReadText, type Audience } from '../visibility';
import type { Referents } from '@/db/vocabulary';

export type ImageRow = typeof images.$inferSelect;
/** An image without its data. */
export type ImageHead = Pick<ImageRow, 'id' | 'name' | 'memberId' | 'width' | 'height'>;

const { id, name, memberId, width, height } = images;
const HEAD = { id, name, memberId, width, height };
/** Matches the use of an image as a picture (an avatar, the logo or the icon), which refers to no text. */
const AS_PICTURE = sql`post_id is null and comment_id is null`;
const IS_PICTURE = sql`exists (select 1 from image_uses where image_id = images.id and ${AS_PICTURE})`;
const IS_UNUSED = sql`not exists (select 1 from image_uses where image_id = images.id)`;

/**
 * Matches the images that the audience may see: pictures, images in texts that they may read, and their own unused
 * uploads. For moderators that includes the deleted texts on the moderation pages.
 */
function isShownTo(audience: Audience): SQL {
  const inDeletedPost = sql`exists (
    select 1 from image_uses u join posts on posts.id = u.post_id
    where u.image_id = images.id and ${canReadDeletedPost(audience)})`;
  return sql`(${IS_PICTURE} or exists (
      select 1 from image_uses u left join comments c on c.id = u.comment_id
        join posts on posts.id = coalesce(c.post_id, u.post_id)
      where u.image_id = images.id and ${canReadPost(audience)} and case when c.id is null
        then ${canReadText(audience)} else ${audience.seesHeld ? sql`true` : canReadComment(audience)} end)
    or images.member_id = ${audience.memberId ?? 0} and ${IS_UNUSED}
    or ${audience.seesHeld ? inDeletedPost : sql`false`})`;
}

export async function findShownImage(
  db: Db,
  audience: Audience,
  which: { name: string } | { memberId: number; digest: string },
): Promise<ImageHead | undefined> {
  const condition =
    'name' in which ? eq(name, which.name) : and(eq(memberId, which.memberId), eq(images.digest, which.digest));
  const [row] = await db
    .select(HEAD)
    .from(images)
    .where(and(condition, isShownTo(audience)))
    .limit(1);
  return row;
}

/** Finds an image that is in use as a picture. */
export async function findPicture(db: Db, pictureName: string): Promise<ImageHead | undefined> {
  const isIt = and(eq(name, pictureName), IS_PICTURE);
  return (await db.select(HEAD).from(images).where(isIt))[0];
}

/** Marks an image as a picture, which makes it public. Returns false if it no longer exists. */
export async function publishPicture(tx: Tx, pictureName: string): Promise<boolean> {
  return (await tx.run(sql`insert into image_uses (image_id) select id from images where name = ${pictureName}`)) > 0;
}

/** Reverses `publishPicture`. Returns the image's id, if it was a picture. */
export async function releasePicture(tx: Tx, pictureName: string | null | undefined): Promise<number[]> {
  if (!pictureName) return [];
  const rows = await tx.values<[number]>(sql`
    delete from image_uses where image_id = (select id from images where name = ${pictureName}) and ${AS_PICTURE}
    returning image_id`);
  return rows.flat();
}

/** Releases a picture, and deletes its image unless a text shows it. */
export async function discardPicture(tx: Tx, pictureName: string | null | undefined): Promise<void> {
  if (pictureName) await deleteUnusedImages(tx, await releasePicture(tx, pictureName));
}

export async function findImages(db: Db, names: string[]): Promise<ImageHead[]> {
  return names.length === 0 ? [] : db.select(HEAD).from(images).where(inArray(name, names));
}

export async function readImageData(db: Db, imageId: number): Promise<Buffer | undefined> {
  return (await db.select({ data: images.data }).from(images).where(eq(id, imageId)))[0]?.data;
}

export async function imagesAfter(db: Db, ownerId: number, afterId: number, limit: number): Promise<ImageRow[]> {
  // The ids are sorted first, so that the data of only these images is read.
  const next = sql`select id from images where member_id = ${ownerId} and id + 0 > ${afterId} order by id + 0 limit ${limit}`;
  return db
    .select()
    .from(images)
    .where(sql`${id} in (${next})`)
    .orderBy(asc(id));
}

/** Returns the new id, or none if the name is taken. */
export async function insertImage(tx: Tx, image: typeof images.$inferInsert): Promise<number[]> {
  const rows = await tx.insert(images).values(image).onConflictDoNothing({ target: name }).returning({ id });
  return rows.map((row) => row.id);
}

export async function renewImage(tx: Tx, imageId: number, uploadedAt: number): Promise<void> {
  await tx.update(images).set({ uploadedAt }).where(eq(id, imageId));
}

export type TextRef = { postId: number } | { commentId: number; revision: number };

/** Records that a text shows the images among its referents. Returns false if one of them no longer exists. */
export async function addImageUses(tx: Tx, text: TextRef, referents?: Referents | null): Promise<boolean> {
  const names = Object.keys(referents?.images ?? {});
  if (names.length === 0) return true;
  const { postId, commentId, revision } = { postId: null, commentId: null, revision: 0, ...text };
  const added = await tx.run(sql`
    insert into image_uses (image_id, post_id, comment_id, revision)
    select id, cast(${postId} as integer), cast(${commentId} as integer), cast(${revision} as integer)
    from images where name in ${names}`);
  return added === names.length;
}

/** The images themselves stay until the clean-up job deletes unused ones. */
export async function removeImageUses(tx: Tx, text: TextRef): Promise<void> {
  const condition =
    'postId' in text
      ? sql`post_id = ${text.postId}`
      : sql`comment_id = ${text.commentId} and revision = ${text.revision}`;
  await tx.run(sql`delete from image_uses where ${condition}`);
}

/** Deletes the images of texts that are being erased, unless another text shows them. */
export async function eraseImagesOf(tx: Tx, column: 'post_id' | 'comment_id', ids: number[]): Promise<void> {
  const released = await tx.values<[number]>(
    sql`delete from image_uses where ${sql.raw(column)} in (${idList(ids)}) returning image_id`,
  );
  if (released.length > 0) await deleteUnusedImages(tx, released.flat());
}

export async function deleteUnusedImages(tx: Tx, ids: number[]): Promise<void> {
  await tx.run(sql`delete from images where id in (${idList(ids)}) and ${IS_UNUSED}`);
}

/** Unused images that were uploaded before the given time, or by a member who has deleted their account. */
export async function abandonedImageIds(db: Pick<Db, 'rows'>, uploadedBefore: number): Promise<number[]> {
  const rows = await db.rows<{ id: number }>(sql`
    select id from images where ${IS_UNUSED} and (uploaded_at < ${uploadedBefore}
      or exists (select 1 from members where members.id = images.member_id and deleted_at is not null))`);
  return rows.map((row) => row.id);
}
