// The proof-of-work check that the browser and the server share. A proof is a challenge, a dot and a number, such that
// its SHA-256 begins with enough zero bits.

/** About 65,000 hashes on average. */
const ZERO_BITS = 16;

export function isSolution([first = 1, second = 1, third = 1]: Uint8Array): boolean {
  return ((first << 16) | (second << 8) | third) >> (24 - ZERO_BITS) === 0;
}
