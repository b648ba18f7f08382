// Resolves a text's referents: the members that it mentions and the uploads that it shows.
import * as z from 'zod';
import type { Db } from '@/db/engine/engine';
import { findImages } from '@/db/queries/site/images';
import { findMembersByNameKeys } from '@/db/queries/accounts/members';
import type { Format, Referents } from '@/db/vocabulary';
import { nameKey } from '../access/identity';
import { IMAGE_NAME, imageNamesIn } from '../core/urls/image-name';
import { refuseMissingImage } from '../images/uses';
import { t } from '../core/language/translate';
import { MAX_IMAGES_PER_TEXT } from '../core/limits';
import { refuse } from '../core/use-case';
import { possibleMentions } from './markdown/mentions';

const SIZE = z.int().positive();

/** Validates referents in an imported file. */
export const REFERENTS = z.strictObject({
  members: z.record(z.string(), z.int()).optional(),
  images: z.record(z.string().regex(IMAGE_NAME), z.tuple([SIZE, SIZE])).optional(),
});

/** Undefined if the source mentions no name at all. */
async function membersIn(
  db: Db,
  body: string,
  { earlier = {}, joinedBy = Infinity }: { earlier?: Record<string, number>; joinedBy?: number },
): Promise<Referents['members']> {
  // Phone keyboards type curly apostrophes.
  const spellings = (name: string): string[] => [
    ...new Set([name, name.replaceAll('’', "'"), name.replaceAll("'", '’')]),
  ];
  const mentions = possibleMentions(body).map((names) =>
    names.flatMap((name) => spellings(name).map((spelling) => ({ name, key: nameKey(spelling) }))),
  );
  if (mentions.length === 0) return undefined;
  const members = await findMembersByNameKeys(db, [...new Set(mentions.flat().map(({ key }) => key))]);
  const idsByKey = new Map(
    members.flatMap(({ nameKey, id, createdAt }) => (createdAt <= joinedBy ? [[nameKey, id]] : [])),
  );
  const found = mentions.flatMap((names) => {
    const previous = names.find(({ name }) => Object.hasOwn(earlier, name));
    const { name = '', key = '' } = previous ?? names.find(({ key }) => idsByKey.has(key)) ?? {};
    const id = previous ? earlier[name] : idsByKey.get(key);
    return id ? [[name, id] as const] : [];
  });
  return Object.fromEntries(found);
}

/** Leaves out other members' uploads, which would otherwise stay visible after their own text is deleted. */
async function imagesIn(
  db: Db,
  body: string,
  writerId?: number,
  earlier?: Referents['images'],
): Promise<Referents['images']> {
  const names = imageNamesIn(body);
  if (names.length > MAX_IMAGES_PER_TEXT) {
    const message = t('The limit is {max, plural, one {# image} other {# images}} in one text.', {
      max: MAX_IMAGES_PER_TEXT,
    });
    refuse('invalid', message, 'body');
  }
  const existing = await findImages(db, names);
  const isMissing = (wanted: string): boolean => !existing.some(({ name }) => name === wanted);
  if (imageNamesIn(body, 'relative').some(isMissing)) refuseMissingImage();
  const own = existing.filter(({ name, memberId }) => memberId === writerId || earlier?.[name]);
  if (own.length === 0) return undefined;
  return Object.fromEntries(own.map(({ name, width, height }) => [name, [width, height]]));
}

/** Resolves a new or edited text. In an edit, existing mentions keep pointing to the same members. */
export async function findReferents(
  db: Db,
  body: string,
  writerId?: number,
  earlier?: Referents | null,
): Promise<Referents | null> {
  const members = await membersIn(db, body, { earlier: earlier?.members });
  const images = await imagesIn(db, body, writerId, earlier?.images);
  return members || images ? { ...(members && { members }), ...(images && { images }) } : null;
}

interface Stored {
  format?: Format;
  body: string;
  referents?: Referents | null;
  authorId?: number | null;
  writtenAt: number;
}

/**
 * Resolves the mentions of a text that an earlier release stored without referents. A name matches its current holder,
 * if they had joined when the text was written. Imported texts are skipped: their names belong to another site.
 */
export async function referentsOfStored(
  db: Db,
  { format, body, referents, authorId, writtenAt }: Stored,
): Promise<Referents | null> {
  if (referents || !authorId || format === 'html') return referents ?? null;
  const members = await membersIn(db, body, { joinedBy: writtenAt });
  return members ? { members } : null;
}
