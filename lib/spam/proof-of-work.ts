// Challenges are signed, so issuing one stores nothing. Each can be used once.
import { createHash } from 'node:crypto';
import type { Tx } from '@/db/engine/engine';
import { newToken } from '../core/runtime/token';
import { isSigned, signature } from '../core/config/secret';
import { HOUR, isUnexpired } from '../core/runtime/time';
import { isSolution } from './puzzle';
import { claimOnce } from '../core/rate-limits/claim-once';

const CHALLENGE_TTL = HOUR;
const PROOF = /^(\d{13})\.([\w-]{43})\.([\w-]{43})\.\d{1,10}$/;

export async function newChallenge(): Promise<string> {
  const terms = `${Date.now() + CHALLENGE_TTL}.${newToken()}`;
  return `${terms}.${await signature(`challenge ${terms}`)}`;
}

/** Returns the challenge's id, if the proof solves an unexpired challenge that this site signed. */
export async function solvedChallenge(proof: string): Promise<string | undefined> {
  const [, expiresAt, id, signed = ''] = PROOF.exec(proof) ?? [];
  if (!isUnexpired(Number(expiresAt), CHALLENGE_TTL) || !isSolution(createHash('sha256').update(proof).digest()))
    return undefined;
  return (await isSigned(`challenge ${expiresAt}.${id}`, signed)) ? id : undefined;
}

/** Returns false if it has been used before. */
export function consumeChallenge(tx: Tx, id: string): Promise<boolean> {
  return claimOnce(tx, `challenge ${id}`, CHALLENGE_TTL);
}
