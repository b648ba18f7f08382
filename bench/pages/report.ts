// Prints each figure as a row of a Markdown table, beside its target.

export const ms = (value: number): string => `${value.toFixed(value < 100 ? 1 : 0)} ms`;
export const kB = (bytes: number): string => `${(bytes / 1000).toFixed(bytes < 100_000 ? 1 : 0)} kB`;
export const perSecond = (rate: number): string => `${Math.round(rate).toLocaleString('en')} a second`;

type Target = ({ atLeast: number } | { atMost: number }) & { unit: string };

export function startTable(): void {
  console.log('| Case | Measured | Against | Result | Target |\n|---|--:|--:|--:|---|');
}

export function printRow(cells: string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

/** `result` is NaN when the peer to compare with was not given. A missed target makes the run exit with 1. */
export function row(name: string, measured: string, against = '', result = NaN, target?: Target): void {
  if (!target) return printRow([name, measured, '', '', '']);
  const [bound, isMet] =
    'atLeast' in target
      ? [`≥ ${target.atLeast}${target.unit}`, result >= target.atLeast]
      : [`≤ ${target.atMost}${target.unit}`, result <= target.atMost];
  if (against && Number.isNaN(result)) return printRow([name, measured, '', '', `${bound}: not compared`]);
  if (!isMet) process.exitCode = 1;
  const comparison = against && `${Number(result.toPrecision(3))}${target.unit}`;
  printRow([name, measured, against, comparison, `${bound}: ${isMet ? 'met' : '**missed**'}`]);
}
