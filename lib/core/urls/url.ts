// Reading and writing the parts of a URL. The site's paths are in paths.ts.
import { basePath, isUnderBase } from './base-path';

export type Query = Record<string, string | string[] | undefined>;

const MAX_ID = 2 ** 31 - 1;

export function parseId(text: unknown): number | undefined {
  if (typeof text !== 'string' || !/^[1-9]\d{0,9}$/.test(text)) return undefined;
  return Number(text) <= MAX_ID ? Number(text) : undefined;
}

export function queryText(query: Query, name: string): string {
  const value = query[name];
  return ((Array.isArray(value) ? value[0] : value) ?? '').replaceAll('\0', '').trim();
}

export function queryId(query: Query, name: string): number | undefined {
  return parseId(queryText(query, name));
}

export function queryPage(query: Query): number {
  return queryId(query, 'page') ?? 1;
}

export function queryChoice<Choice extends string>(
  query: Query,
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  return choices.find((choice) => choice === queryText(query, name));
}

export type Parameters = Record<string, string | number | false | undefined>;

/** Empty and false parameters are left out. */
export function withQuery(path: string, parameters: Parameters): string {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(parameters)) if (value) query.set(name, String(value));
  return query.size > 0 ? `${path}?${query}` : path;
}

/** Changes some parameters of a local URL. Empty and false ones are removed. */
export function withParameters(path: string, parameters: Parameters): string {
  const url = new URL(path, 'http://local.invalid');
  for (const [name, value] of Object.entries(parameters)) {
    if (value) url.searchParams.set(name, String(value));
    else url.searchParams.delete(name);
  }
  return url.pathname + url.search + url.hash;
}

/** The path that `text` names on this host, if it leads nowhere else. */
export function pathOnHost(text: unknown): string | undefined {
  const base = 'http://local.invalid';
  if (typeof text !== 'string' || !text.startsWith('/') || !URL.canParse(text, base)) return undefined;
  const url = new URL(text, base);
  // "/.//example.com" has this origin, but normalises to "//example.com", which a browser reads as another host.
  return url.origin === base && !url.pathname.startsWith('//') ? url.pathname + url.search + url.hash : undefined;
}

/** The path that `text` names on this site, or `fallback` if it leads anywhere else. */
export function localPath(text: unknown, fallback = `${basePath()}/`): string {
  const path = pathOnHost(text);
  return path && isUnderBase(path) ? path : fallback;
}
