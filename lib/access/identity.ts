// Validates and compares members' names and email addresses.
import * as z from 'zod';
import type { Db, Tx } from '@/db/engine/engine';
import { holdersOfName, reserveEmail, reserveName, type NameKeys } from '@/db/queries/accounts/members';
import { t } from '../core/language/translate';
import { MAX_NAME_LENGTH } from '../core/limits';
import { checkedLine, isOversized, oneLine } from '../core/input';
import { refuse } from '../core/use-case';
import { BRAILLE_BLANK, skeletonOf } from './name-skeleton';

const EMAIL = z.email({ pattern: z.regexes.unicodeEmail }).max(254);
const DIRECTION_OVERRIDES = /[\u202a-\u202e\u2066-\u2069]/g;

/** Names that the site itself uses as placeholders. */
const RESERVED = ['anonymous', '[deleted]', '[hidden]'];

/**
 * Oversized input gets the empty key, which no member has. db/queries/accounts/email-spellings.ts matches the two
 * spellings of an internationalised domain.
 */
export function emailKey(email: string): string {
  return isOversized(email) ? '' : oneLine(email).toLowerCase();
}

/** Names that differ only in case, in width or by invisible characters have the same key. */
export function nameKey(name: string): string {
  return oneLine(name.normalize('NFKC').replace(/\p{Default_Ignorable_Code_Point}/gu, ''))
    .toUpperCase()
    .toLowerCase();
}

export function keysOfName(name: string): NameKeys {
  const [key, skeleton] = [nameKey(name), nameKey(skeletonOf(name))];
  return { nameKey: key, nameSkeleton: skeleton === key ? null : skeleton };
}

/** Whether the name looks empty, or like one of the site's placeholders. */
export function isReserved(name: string): boolean {
  return ['', ...RESERVED, nameKey(skeletonOf(anonymous()))].includes(nameKey(skeletonOf(name)));
}

export function isEmail(email: string): boolean {
  // In a mail header, these characters could turn one email address into several.
  return EMAIL.safeParse(email).success && !/[,;<>()]/.test(email);
}

export function checkedEmail(typed: string): string {
  const email = emailKey(typed);
  return isEmail(email) ? email : refuse('invalid', t('That is not an email address.'), 'email');
}

/** Validates the name of a member or of an API token. */
export function checkedNameField(typed: string): string {
  if (isOversized(typed))
    refuse(
      'invalid',
      t('A name has a limit of {max, plural, one {# character} other {# characters}}.', { max: MAX_NAME_LENGTH }),
      'name',
    );
  return checkedLine(typed, { field: 'name', label: 'name', maxLength: MAX_NAME_LENGTH });
}

export function checkedName(typed: string): string {
  return checkedNameField(
    isOversized(typed) ? typed : typed.replace(DIRECTION_OVERRIDES, '').replaceAll(BRAILLE_BLANK, ' '),
  );
}

/** Refuses an email address that is taken. Otherwise reserves it until the transaction ends. */
export async function availableEmail(tx: Tx, typed: string): Promise<string> {
  const email = checkedEmail(typed);
  if (!(await reserveEmail(tx, email))) refuse('conflict', t('That email address already has an account.'), 'email');
  return email;
}

export interface MemberName extends NameKeys {
  name: string;
}

/** Refuses a name that is taken. Otherwise reserves it until the transaction ends. */
export async function availableName(tx: Tx, typed: string, ownerId?: number): Promise<MemberName> {
  const name = checkedName(typed);
  const keys = keysOfName(name);
  if (isReserved(name) || !(await reserveName(tx, keys, ownerId))) {
    refuse('conflict', t('The name “{name}” is taken.', { name }), 'name');
  }
  return { name, ...keys };
}

/** Guests may share a name with each other, but not with a member. Nor may a name imitate the site's placeholders. */
export async function guestName(db: Db, typed: string): Promise<string> {
  const name = checkedName(typed);
  if (isReserved(name)) refuse('conflict', t('The name “{name}” is reserved. Choose another.', { name }), 'name');
  if ((await holdersOfName(db, keysOfName(name))).length > 0) {
    refuse(
      'conflict',
      t('The name “{name}” belongs to a member. Sign in if that is you, or choose another.', { name }),
      'name',
    );
  }
  return name;
}

/** The name shown for an author who has none. */
export function anonymous(): string {
  return t('Anonymous');
}

/** An author's name as plain text. A guest is always labelled, because anyone can use a guest's name. */
export function markedName(name: string, isGuest: boolean): string {
  return isGuest ? t('{name} (guest)', { name }) : name;
}
