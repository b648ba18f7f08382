// Each figure is a row of a Markdown table, beside what it must reach.

export const ms = (value: number): string => `${value.toFixed(value < 100 ? 1 : 0)} ms`;
export const kB = (bytes: number): string => `${(bytes / 1000).toFixed(bytes < 100_000 ? 1 : 0)} kB`;
export const perSecond = (rate: number): string => `${Math.round(rate).toLocaleString('en')} a second`;

/** The bound that must hold, and perhaps a better one to aim for. */
type Target = ({ atLeast: number } | { atMost: number }) & { aim?: number; unit: string };

export function startTable(): void {
  console.log('| Case | Measured | Against | Result | Must | Aim |\n|---|--:|--:|--:|---|---|');
}

function print(cells: string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

/** A result is NaN when there is nothing to compare with. A missed must makes the run exit with 1, and an aim does not. */
export function row(name: string, measured: string, against = '', result = NaN, target?: Target): void {
  if (!target) return print([name, measured, '', '', '', '']);
  const { aim, unit } = target;
  const [sign, must] = 'atLeast' in target ? ['≥', target.atLeast] : ['≤', target.atMost];
  const reaches = (bound: number): boolean => (sign === '≥' ? result >= bound : result <= bound);
  const isJudged = !against || !Number.isNaN(result);
  function verdict(bound: number | undefined, miss: string): string {
    if (bound === undefined) return '';
    return `${sign} ${bound}${unit}: ${!isJudged ? 'not compared' : reaches(bound) ? 'met' : miss}`;
  }
  if (isJudged && !reaches(must)) process.exitCode = 1;
  const comparison = against && isJudged ? [against, `${Number(result.toPrecision(3))}${unit}`] : ['', ''];
  print([name, measured, ...comparison, verdict(must, '**missed**'), verdict(aim, 'not reached')]);
}
