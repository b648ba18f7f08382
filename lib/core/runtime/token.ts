import { createHash, randomBytes } from 'node:crypto';

export function newToken(): string {
  return randomBytes(32).toString('base64url');
}

/**
 * Sessions, API tokens and links are stored as this hash, so a copy of the database gives no access. The exception is a
 * link in an unsent mail: the outbox holds it in full, and it works until it expires.
 */
export function hashToken(token: string): string {
  return createHash('sha256').update(token).digest('base64url');
}

export function digest(parts: unknown[], length = 22): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('base64url').slice(0, length);
}
