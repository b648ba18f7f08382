import { scryptSync } from 'node:crypto';

/**
 * A stored hash of `password` that takes no time to make or to check. Each hash records its own cost, so the code under
 * test verifies this one like any other.
 */
export function cheapPasswordHash(password: string) {
  const salt = Buffer.from('a sample salt');
  const key = scryptSync(password.normalize('NFKC'), salt, 32, { N: 2, r: 1, p: 1 });
  return ['scrypt', '2,1,1', salt.toString('base64'), key.toString('base64')].join('$');
}
