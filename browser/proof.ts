// Solves a guest's proof of work. This is a separate bundle, loaded when a guest starts to write. The browser's own
// SHA-256 is missing without HTTPS, and slow for many short inputs.
import { sha256 } from '@noble/hashes/sha2.js';
import { isSolution } from '@/lib/spam/puzzle';

/** The solver yields after this long, so that typing stays smooth. */
const SLICE_MS = 12;

export async function solve(challenge: string): Promise<string> {
  const encoder = new TextEncoder();
  const begun = sha256.create().update(encoder.encode(`${challenge}.`));
  for (let number = 0; ; await new Promise((resolve) => setTimeout(resolve))) {
    for (const end = performance.now() + SLICE_MS; performance.now() < end; number++) {
      const hash = begun.clone().update(encoder.encode(String(number)));
      if (isSolution(hash.digest())) return `${challenge}.${number}`;
    }
  }
}
