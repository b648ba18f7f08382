import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';

export const ENCODINGS = 'gzip, br';

export interface Page {
  /** The time to the last byte, without decompressing and checking. */
  ms: number;
  wire: Buffer;
  headers: IncomingMessage['headers'];
  html: string;
}

export async function fetchPage(url: string, cookie = ''): Promise<Page> {
  const started = performance.now();
  const request = get(url, { headers: { 'accept-encoding': ENCODINGS, ...(cookie && { cookie }) } });
  const [response] = (await once(request, 'response')) as [IncomingMessage];
  const wire = await buffer(response);
  const ms = performance.now() - started;
  if (response.statusCode !== 200) throw new Error(`${url} answered ${response.statusCode}.`);
  const { headers } = response;
  const decode = { br: brotliDecompressSync, gzip: gunzipSync }[headers['content-encoding'] ?? ''];
  return { ms, wire, headers, html: (decode ? decode(wire) : wire).toString() };
}

/** Matches both Thicket's markup and WordPress's. */
export function commentIdsIn(html: string): number[] {
  return Array.from(html.matchAll(/ id="c(?:omment-)?(\d+)"/g), ([, id]) => Number(id));
}

/** Times a page, and throws unless it has at least the expected comments and words. */
export async function timeOf(
  url: string,
  expected: { comments: number; words?: string; cookie?: string },
): Promise<number> {
  const { ms, html } = await fetchPage(url, expected.cookie);
  const found = commentIdsIn(html).length;
  if (found < expected.comments) throw new Error(`${url} holds ${found} comments, not ${expected.comments}.`);
  if (!html.includes(expected.words ?? '')) throw new Error(`${url} lacks “${expected.words}”.`);
  if (expected.cookie && !html.includes('Sign out')) throw new Error(`${url} was not shown signed in.`);
  return ms;
}
