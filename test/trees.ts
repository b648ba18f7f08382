import fc from 'fast-check';

export const SEEDED = { seed: 20_261, numRuns: 150 };

/** The rows of a forest in any order. Each row's parent is an earlier id, often the one just before, or none. */
export const forestRows = (maxLength: number) =>
  fc.array(fc.tuple(fc.nat(9), fc.nat(), fc.nat()), { maxLength, size: 'max' }).map((draws) =>
    draws
      .map(([shape, pick, order], index) => {
        const parentId = index === 0 || shape === 0 ? null : shape < 5 ? index : (pick % index) + 1;
        return { id: index + 1, parentId, order };
      })
      .sort((a, b) => a.order - b.order),
  );
