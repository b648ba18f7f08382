// Each figure is a row of a Markdown table, beside what it must reach.

export const ms = (value: number): string => `${value.toFixed(value < 100 ? 1 : 0)} ms`;
export const kB = (bytes: number): string => `${(bytes / 1000).toFixed(bytes < 100_000 ? 1 : 0)} kB`;
export const perSecond = (rate: number): string => `${Math.round(rate).toLocaleString('en')} a second`;

interface Target {
  atLeast?: number;
  atMost?: number;
  unit: string;
}

export function startTable(): void {
  console.log('| Case | Measured | Against | Result | Target |\n|---|--:|--:|--:|---|');
}

/** A result is NaN when there is nothing to compare with. A missed target makes the run exit with 1. */
export function row(name: string, measured: string, against = '', result = NaN, target?: Target): void {
  if (!target || Number.isNaN(result)) return console.log(`| ${name} | ${measured} | | | |`);
  const { atLeast, atMost, unit } = target;
  const holds = result >= (atLeast ?? -Infinity) && result <= (atMost ?? Infinity);
  if (!holds) process.exitCode = 1;
  const bound = `${atLeast === undefined ? `≤ ${atMost}` : `≥ ${atLeast}`}${unit}${holds ? '' : ': **missed**'}`;
  console.log(
    `| ${name} | ${measured} | ${against} | ${against && `${Number(result.toPrecision(3))}${unit}`} | ${bound} |`,
  );
}
