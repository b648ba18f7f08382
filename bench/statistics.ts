export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

/** Takes one sample of each case in turn, so that all share whatever else the machine is doing. Gives the medians. */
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
