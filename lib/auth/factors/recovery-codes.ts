// Recovery codes replace the second factor, once each. They have 80 bits, so they need neither a rate limit nor a slow
// hash.
import { randomInt } from 'node:crypto';
import type { Tx } from '@/db/engine/engine';
import { deleteRecoveryCode, replaceRecoveryCodes } from '@/db/queries/accounts/factors';
import { hashToken } from '@/lib/core/runtime/token';

const CODES = 10;
/** Crockford's Base32, which lacks the letters that look like digits. */
const ALPHABET = '0123456789abcdefghjkmnpqrstvwxyz';

function newCode(): string {
  const group = (): string => Array.from({ length: 4 }, () => ALPHABET[randomInt(ALPHABET.length)]).join('');
  return Array.from({ length: 4 }, group).join('-');
}

function hashOf(code: string): string {
  return hashToken(
    code
      .toLowerCase()
      .replaceAll('o', '0')
      .replace(/[il]/g, '1')
      .replace(/[^\da-z]/g, ''),
  );
}

/** Replaces the member's codes. The new ones are never shown again. */
export async function issueRecoveryCodes(tx: Tx, memberId: number): Promise<string[]> {
  const codes = Array.from({ length: CODES }, newCode);
  await replaceRecoveryCodes(tx, memberId, codes.map(hashOf));
  return codes;
}

export function consumeRecoveryCode(tx: Tx, memberId: number, code: string): Promise<boolean> {
  return deleteRecoveryCode(tx, memberId, hashOf(code));
}
