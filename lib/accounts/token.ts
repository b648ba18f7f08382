import { createHash, randomBytes } from 'node:crypto';

export function newToken(): string {
  return randomBytes(32).toString('base64url');
}

/**
 * Sessions, API tokens and links are stored as this, so a copy of the database does not open them. The exception is a
 * link in a mail that has not been sent yet: it lies in the outbox in full, and works until it expires.
 */
export function hashToken(token: string): string {
  return createHash('sha256').update(token).digest('base64url');
}
