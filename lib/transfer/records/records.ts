// Finds the records of a JSON export: JSON Lines, a top-level list, or a list inside a wrapper object.
import type { Input } from '../parsing/input';
import { isObject, readJson } from '../parsing/json';
import { nanAsNull } from '../parsing/nan';
import { Fields } from './fields';

/** Whether the JSON has all the keys in the space-separated `names`. `a|b` accepts either. */
export function hasKeys({ keys }: Input, names: string): boolean {
  return names.split(' ').every((name) => name.split('|').some((either) => keys.has(either)));
}

export class Records {
  private number = 0;

  constructor(private readonly input: Input) {}

  /** Each object at the top of the file. */
  async *tops(text = this.input.text()): AsyncGenerator<Fields> {
    for await (const top of readJson(nanAsNull(text), this.input.lists)) {
      for (const value of Array.isArray(top) ? this.input.lists.items(top) : [top])
        if (isObject(value)) yield new Fields(value, 'the top', this.input);
    }
  }

  /** Yields the comments in the first of `lists` that `top` has, or else `top` itself. */
  *comments(top: Fields, ...lists: string[]): Generator<Fields> {
    const list = lists.map((name) => top.at(name)).find((value) => Array.isArray(value) || value === null);
    for (const value of list === undefined ? [top.values] : this.input.lists.items(list))
      yield new Fields(isObject(value) ? value : {}, `record ${++this.number}`, this.input);
  }

  /** Yields the objects in other lists, such as users. */
  *others(top: Fields, ...lists: string[]): Generator<Fields> {
    for (const name of lists) {
      for (const value of this.input.lists.items(top.at(name)))
        if (isObject(value)) yield new Fields(value, `the list ${name}`, this.input);
    }
  }
}
