/** A seeded generator of numbers from 0 to 1, so that every run gets the same ones. */
export function seededRandom(seed: number): () => number {
  return () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
}
