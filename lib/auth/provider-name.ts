// Chooses the public name of a member who signs in through a provider.
import { randomInt } from 'node:crypto';
import type { Tx } from '@/db/engine/engine';
import { findMembersByNameKeys, reserveName } from '@/db/queries/accounts/members';
import { t } from '../core/language/translate';
import { MAX_NAME_LENGTH } from '../core/limits';
import { isOversized, oneLine } from '../core/input';
import { refuse } from '../core/use-case';
import { checkedName, isReserved, keysOfName, nameKey, type MemberName } from '../access/identity';

/** The placeholder that is used until the member chooses a name. */
const PLACEHOLDER = 'Member';
/** How many numeric suffixes are tried in order. The same number of random ones is tried next. */
const NUMBERS_TRIED = 20;
const MAX_NUMBER = 99_999;
const STEM_LENGTH = MAX_NAME_LENGTH - ` ${MAX_NUMBER}`.length;

export function isPlaceholderName(name: string): boolean {
  return withoutNumber(name) === PLACEHOLDER;
}

function withoutNumber(name: string): string {
  return name.replace(/ \d+$/, '');
}

function stemOf(claim: string): string {
  return isOversized(claim) ? '' : [...oneLine(claim)].slice(0, STEM_LENGTH).join('').trimEnd();
}

function holdsEmail(claim: string): boolean {
  return !isOversized(claim) && /\S@\S/.test(nameKey(claim));
}

/** Whether the name is the one that this claim gives, apart from a numeric suffix. */
export function isNameFrom(name: string, claim: string): boolean {
  const stem = usableStem(claim);
  return name === stem || withoutNumber(name) === stem;
}

function usableStem(claim: string): string {
  const wanted = stemOf(claim);
  const isUsable = !isReserved(wanted) && !holdsEmail(claim);
  return isUsable ? checkedName(wanted) : PLACEHOLDER;
}

/** Whether the claim is an email address and the member's public name was made from it. */
export function showsEmailClaim(name: string, claim = ''): boolean {
  return holdsEmail(claim) && withoutNumber(name) === stemOf(claim);
}

/**
 * Returns the person's name at the provider, with a numeric suffix if it is taken, and reserves it until the
 * transaction ends. If the claim is missing or contains an email address, the placeholder is used instead.
 */
export async function freeName(tx: Tx, claim = ''): Promise<MemberName> {
  const stem = usableStem(claim);
  const inOrder = Array.from({ length: NUMBERS_TRIED }, (_, index) => index + 1);
  const candidates = [...inOrder, ...inOrder.map(() => randomInt(NUMBERS_TRIED, MAX_NUMBER) + 1)]
    .map((number) => (number > 1 ? `${stem} ${number}` : stem))
    .map((name) => ({ name, ...keysOfName(name) }));
  const keys = candidates.map((candidate) => candidate.nameKey);
  const taken = new Set((await findMembersByNameKeys(tx, keys)).map((holder) => holder.nameKey));
  for (const candidate of candidates) {
    if (!taken.has(candidate.nameKey) && (await reserveName(tx, candidate))) return candidate;
  }
  return refuse('conflict', t('No free name was found for you. Try again.'));
}
