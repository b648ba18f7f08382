// Reads typed values from one record of a comment system's export, whether JSON, CSV or a database row.
import { NO_DATE, quoted } from '../import-warnings';
import { namesZone, orderShownBy, parseTime, zoneWarningOf } from '../parsing/dates';
import type { Input } from '../parsing/input';
import { isObject, textOf, type JsonObject } from '../parsing/json';
import { dataOf, idOf, isSet, meansTopLevel, valueOf } from '../parsing/values';
import { refuse } from '@/lib/core/use-case';

/** MongoDB and LeanCloud wrap an id, a number or a time in an object. */
const WRAPPED = ['$oid', '$date', '$numberLong', '$numberInt', '$numberDouble', 'iso'];
/** How Go, MySQL and Unix write a time that is not set. */
const UNSET_TIME = /^(000[01]-|0$)/;

/** Each method takes the names that a field may have, with dots for nesting, and uses the first that has a value. */
export class Fields {
  constructor(
    readonly values: JsonObject,
    /** Such as "record 7". */
    readonly where: string,
    private readonly input: Input,
  ) {}

  at(name: string): unknown {
    let value: unknown = this.values;
    for (const key of name.split('.')) value = isObject(value) ? value[key] : undefined;
    while (isObject(value)) {
      const holder = value;
      const key = WRAPPED.find((wrapper) => wrapper in holder);
      if (!key) break;
      value = holder[key];
    }
    return value;
  }

  has(...names: string[]): boolean {
    return names.some((name) => this.at(name) !== undefined);
  }

  private first(names: string[], read: (text?: string) => string | undefined): string | undefined {
    return names.map((name) => read(textOf(this.at(name)))).find((text) => text !== undefined);
  }

  /** A comment's text, untouched. It is empty if there is none. */
  body(...names: string[]): string {
    return this.first(names, (text) => (text?.trim() && !/^(NULL|\\N)$/.test(text) ? text : undefined)) ?? '';
  }

  /** A name or a title. */
  line(...names: string[]): string | undefined {
    return this.first(names, valueOf);
  }

  /** Reads a value that is never prose, so "None", "N/A" and the like count as missing. */
  data(...names: string[]): string | undefined {
    return this.first(names, dataOf);
  }

  /** One of a few fixed words, such as a status, in lower case and without punctuation. */
  keyword(...names: string[]): string | undefined {
    return this.data(...names)
      ?.normalize('NFKC')
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]/gu, '');
  }

  id(...names: string[]): string | undefined {
    return this.first(names, (text) => {
      const id = idOf(text, this.where);
      return id && meansTopLevel(id) ? undefined : id;
    });
  }

  flag(...names: string[]): boolean {
    return isSet(this.data(...names));
  }

  number(...names: string[]): number {
    return Number(this.data(...names)) || 0;
  }

  /** Reads an optional time, such as that of an edit. */
  time(...names: string[]): number | undefined {
    const { options, warnings } = this.input;
    const text = this.first(names, (written) => (UNSET_TIME.test(written ?? '') ? undefined : dataOf(written)));
    if (text === undefined) return undefined;
    const example = `${quoted(text)} at ${this.where}`;
    if (orderShownBy(text) && !options.dateOrder) {
      const advice = 'Say which comes first with --date-order dmy or --date-order mdy.';
      refuse('invalid', `The date ${example} is not in the export’s own form. ${advice}`, 'dateOrder');
    }
    const rules = { order: options.dateOrder, timeZone: options.timeZone };
    const [time, zoneWarning] = [parseTime(text, rules), zoneWarningOf(text, rules)];
    if (zoneWarning) warnings.add(zoneWarning, example);
    if (time !== undefined && !options.timeZone && !/z$|^[\d.]+$/i.test(text) && !namesZone(text))
      warnings.add('A time names no zone and was read as UTC. If that is wrong, use --time-zone', example);
    return time;
  }

  /** Like `time`, but warns if the time is missing. */
  createdAt(...names: string[]): number | undefined {
    const time = this.time(...names);
    if (time === undefined) this.input.warnings.add(NO_DATE, this.where);
    return time;
  }

  /** Refuses the file because this record does not match the detected format. */
  refuseAs(system: string): never {
    const names = Object.keys(this.values).slice(0, 12).map(quoted).join(', ') || 'no fields';
    refuse('invalid', `The file looks like an export of ${system}, but ${this.where} is no comment: it has ${names}.`);
  }
}
