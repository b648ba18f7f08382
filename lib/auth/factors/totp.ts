// An authenticator app's codes (RFC 6238): six digits every 30 seconds, by SHA-1, which is all that every app supports.
import { lazyPackage } from '@/lib/core/runtime/lazy-package';
import { signature } from '@/lib/core/config/secret';
import { isFutureDated } from '@/lib/core/runtime/time';

const otpauth = lazyPackage<typeof import('otpauth')>('otpauth');

const STEP_MS = 30_000;
const SECRET_BYTES = 20;

/**
 * Derives the enrolment secret from the session and `nonce`, so nothing is stored until a code confirms it. It survives
 * a reload of the page, which phones do after a switch to the app.
 */
export async function enrolmentSecret(sessionToken: string, nonce: string): Promise<string> {
  const bytes = Buffer.from(await signature(`authenticator ${sessionToken} ${nonce}`), 'base64url');
  return otpauth().Secret.fromHex(bytes.toString('hex', 0, SECRET_BYTES)).base32;
}

/** What the app reads from the QR code. A colon would be taken for the end of the issuer. */
export function enrolmentUri(secret: string, siteName: string, account: string): string {
  const [issuer, label] = [siteName, account].map((name) => name.replaceAll(':', ' '));
  return new (otpauth().TOTP)({ secret, issuer, label }).toString();
}

/** Removes spaces, and converts full-width digits. */
export function normalizeCode(typed: string): string {
  return typed.slice(0, 100).normalize('NFKC').replace(/\s/g, '');
}

export function looksLikeAppCode(code: string): boolean {
  return /^\d{6}$/.test(code);
}

/** Returns the code's time step, if it is the current one or an adjacent one. */
export function stepOfCode(secret: string, code: string): number | undefined {
  if (!looksLikeAppCode(code)) return undefined;
  const timestamp = Date.now();
  const offset = new (otpauth().TOTP)({ secret }).validate({ token: code, timestamp, window: 1 });
  return offset === null ? undefined : Math.floor(timestamp / STEP_MS) + offset;
}

/** A code works only if its step is later than the last one used, unless that was used while the clock was ahead. */
export function isStepUsed(step: number, lastStep: number): boolean {
  return step <= lastStep && !isFutureDated(lastStep * STEP_MS);
}
