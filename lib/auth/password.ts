import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { t } from '../core/language/translate';
import { MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH } from '../core/limits';
import { characterCount, isOversized } from '../core/input';
import { hashing } from '../core/runtime/hashing';
import { refuse } from '../core/use-case';
import { isCommonPassword } from './common-passwords';

/** scrypt's N, r and p: 32 MB a hash. Each hash records its own, so these can be raised. */
const COST = [2 ** 15, 8, 3];
const KEY_BYTES = 32;

function derive(password: string, salt: Buffer, [N, r, p]: number[]): Promise<Buffer> {
  return hashing.run(
    () =>
      new Promise((resolve, reject) => {
        scrypt(password.normalize('NFKC'), salt, KEY_BYTES, { N, r, p, maxmem: 256 * 1024 * 1024 }, (error, key) =>
          error ? reject(error) : resolve(key),
        );
      }),
  );
}

/** Refuses a password that is too short, too long or very common. */
export function checkNewPassword(password: string): void {
  const length = isOversized(password) ? Infinity : characterCount(password);
  if (length < MIN_PASSWORD_LENGTH) {
    refuse(
      'invalid',
      t('A password needs at least {min, plural, one {# character} other {# characters}}.', {
        min: MIN_PASSWORD_LENGTH,
      }),
      'password',
    );
  }
  if (length > MAX_PASSWORD_LENGTH) {
    refuse(
      'invalid',
      t('A password has a limit of {max, plural, one {# character} other {# characters}}.', {
        max: MAX_PASSWORD_LENGTH,
      }),
      'password',
    );
  }
  if (isCommonPassword(password)) {
    refuse(
      'invalid',
      t('That password is one of the most common, and would soon be guessed. Try a few unrelated words.'),
      'password',
    );
  }
}

export async function hashNewPassword(password: string): Promise<string> {
  checkNewPassword(password);
  const salt = randomBytes(16);
  const key = await derive(password, salt, COST);
  return ['scrypt', COST.join(','), salt.toString('base64'), key.toString('base64')].join('$');
}

/** Takes the same time with or without a hash, so that timing does not reveal whether an account exists. */
export async function passwordMatches(password: string, hash: string | null | undefined): Promise<boolean> {
  if (isOversized(password)) return false;
  const [, cost, salt = '', key = ''] = hash?.split('$') ?? [];
  const derived = await derive(password, Buffer.from(salt, 'base64'), cost?.split(',').map(Number) ?? COST);
  const expected = Buffer.from(key, 'base64');
  return expected.length === KEY_BYTES && timingSafeEqual(derived, expected);
}
