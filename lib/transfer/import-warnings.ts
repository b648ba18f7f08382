import { oneLine } from '../core/input';

const EXAMPLES = 5;

export const NO_DATE = "A comment has no valid date, so it has its parent's or its post's";

/** Collects warnings, one line for each kind however often it occurs. */
export class Warnings {
  private readonly kinds = new Map<string, { times: number; examples: string[] }>();

  /** `sentence` has no full stop. `example` says which record it is about. */
  add(sentence: string, example?: string): void {
    const kind = this.kinds.get(sentence) ?? { times: 0, examples: [] };
    this.kinds.set(sentence, kind);
    if (example !== undefined && ++kind.times <= EXAMPLES) kind.examples.push(example);
  }

  list(): string[] {
    return [...this.kinds].map(([sentence, { times, examples }]) => {
      const more = times > EXAMPLES ? `; and ${(times - EXAMPLES).toLocaleString('en')} more` : '';
      return oneLine(times === 0 ? `${sentence}.` : `${sentence}: ${examples.join('; ')}${more}.`);
    });
  }
}

/** Quotes a value from the file for a message, truncated and on one line. */
export function quoted(value: string): string {
  return `“${oneLine(value.slice(0, 60))}${value.length > 60 ? '…' : ''}”`;
}
