export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

/** Samples the cases in turn, so that other load on the machine affects them equally. Returns each case's median. */
export async function alternate<Name extends string>(
  cases: Record<Name, (() => Promise<number>) | undefined>,
  { rounds = 25, warmUp = 5 } = {},
): Promise<Record<Name, number>> {
  const all = Object.entries<(() => Promise<number>) | undefined>(cases).map(([name, sample]) => ({
    name,
    sample,
    values: [] as number[],
  }));
  for (let round = -warmUp; round < rounds; round++) {
    for (const { sample, values } of all) {
      const value = await sample?.();
      if (round >= 0 && value !== undefined) values.push(value);
    }
  }
  return Object.fromEntries(all.map(({ name, values }) => [name, median(values)])) as Record<Name, number>;
}

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}
