// The two things that tell members apart: a name and an e-mail address.
import { z } from 'zod';
import type { Db } from '@/db/engine';
import { findMemberByEmail, findMembersByNameKeys } from '@/db/members';
import { NAME_LENGTH } from '../limits';
import { checkedLine, oneLine } from '../text';
import { refuse } from '../use-case';

const EMAIL = z.email({ pattern: z.regexes.unicodeEmail }).max(254);
const DIRECTION_OVERRIDES = /[\u202a-\u202e\u2066-\u2069]/g;

/** What the site itself shows in the place of a name. */
export const RESERVED = ['anonymous', '[deleted]', '[hidden]'];

export function emailKey(email: string): string {
  return oneLine(email).toLowerCase();
}

/** Names that differ only in case, in width or by invisible characters have the same key. */
export function nameKey(name: string): string {
  return oneLine(name.normalize('NFKC').replace(/\p{Default_Ignorable_Code_Point}/gu, ''))
    .toUpperCase()
    .toLowerCase();
}

export function isEmail(email: string): boolean {
  // These characters would let one address stand for several in a mail header.
  return EMAIL.safeParse(email).success && !/[,;<>()]/.test(email);
}

export async function availableEmail(db: Db, typed: string): Promise<string> {
  const email = emailKey(typed);
  if (!isEmail(email)) refuse('invalid', 'That is not an e-mail address.', 'email');
  if (await findMemberByEmail(db, email)) refuse('conflict', 'That address already has an account.', 'email');
  return email;
}

export async function availableName(
  db: Db,
  typed: string,
  ownerId?: number,
): Promise<{ name: string; nameKey: string }> {
  const rule = { field: 'name', label: 'name', longest: NAME_LENGTH };
  const name = checkedLine(typed.replace(DIRECTION_OVERRIDES, ''), rule);
  const key = nameKey(name);
  const [holder] = await findMembersByNameKeys(db, [key]);
  if (RESERVED.includes(key) || (holder && holder.id !== ownerId))
    refuse('conflict', `The name “${name}” is taken.`, 'name');
  return { name, nameKey: key };
}
