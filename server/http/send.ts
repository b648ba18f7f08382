import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { promisify } from 'node:util';
import { brotliCompress, brotliCompressSync, constants, gzip } from 'node:zlib';
import Negotiator from 'negotiator';
import type { Rendered } from './buffered-response';
import { gzipPieces } from './gzip-pieces';
import { SECURITY_HEADERS } from './security';

export type Encoding = 'br' | 'gzip' | 'identity';

/** The published types lack the option `preferred`, which came in negotiator 1.0. */
interface PreferringNegotiator {
  encoding(available: Encoding[], options: { preferred: Encoding[] }): Encoding | undefined;
}

const SMALLEST_WORTH_COMPRESSING = 1024;
/** Above this many bytes, compression takes most of a response's time. */
const VERY_LONG = 1_000_000;
/** Below this, a trip to the thread pool would cost about as much as the compression. */
const QUICK_BYTES = 64 * 1024;
const MAX_WINDOW_BITS = 21;
const COMPRESSIBLE = /^text\/|json|xml|javascript/;

/** Best first. The order settles a tie between the client's weights. */
const ENCODINGS: Encoding[] = ['br', 'gzip', 'identity'];

/** A client that accepts none of our encodings gets `identity`. */
export function acceptedEncoding(request: IncomingMessage): Encoding {
  return (new Negotiator(request) as PreferringNegotiator).encoding(ENCODINGS, { preferred: ENCODINGS }) ?? 'identity';
}

/** `quality` is from 1 to 9. */
function compress(body: Buffer, encoding: Encoding, quality: number): Promise<Buffer> {
  if (encoding === 'identity') return Promise.resolve(body);
  // One large output buffer saves a trip to the thread pool for each 16 kB.
  const chunkSize = Math.max(constants.Z_DEFAULT_CHUNK, body.length >> 2);
  if (encoding === 'gzip') return promisify(gzip)(body, { level: quality, chunkSize });
  const params = {
    [constants.BROTLI_PARAM_QUALITY]: quality,
    [constants.BROTLI_PARAM_SIZE_HINT]: body.length,
    // The encoder's memory grows with its window, and the allocator keeps that memory for each thread.
    [constants.BROTLI_PARAM_LGWIN]: Math.min(MAX_WINDOW_BITS, Math.max(10, Math.ceil(Math.log2(body.length + 16)))),
  };
  if (body.length < QUICK_BYTES && quality < 9) return Promise.resolve(brotliCompressSync(body, { params, chunkSize }));
  return promisify(brotliCompress)(body, { params, chunkSize });
}

/** The response as it goes on the wire. */
export async function encode(
  { status, headers, body }: Rendered,
  wanted: Encoding,
  quality: number,
): Promise<Rendered> {
  const isWorthIt = body.length >= SMALLEST_WORTH_COMPRESSING && COMPRESSIBLE.test(String(headers['content-type']));
  const encoding = isWorthIt && status !== 206 ? wanted : 'identity';
  return encodedAs(encoding, { status, headers, body: await compress(body, encoding, quality) });
}

/** The response's `Vary`, with one more of the request's headers. */
export function varyWith({ vary }: OutgoingHttpHeaders, name: string): string {
  return [vary ?? [], name].flat().join(', ');
}

function encodedAs(encoding: Encoding, { status, headers, body }: Rendered): Rendered {
  const all: OutgoingHttpHeaders = {
    ...headers,
    ...SECURITY_HEADERS,
    vary: varyWith(headers, 'accept-encoding'),
    ...(encoding !== 'identity' && { 'content-encoding': encoding }),
    ...(status !== 204 && status !== 304 && { 'content-length': body.length }),
  };
  // Otherwise Cloudflare replaces the email addresses in comments with a script that the page's policy blocks.
  if (String(headers['content-type']).startsWith('text/html'))
    all['cache-control'] = [headers['cache-control'] ?? [], 'no-transform'].flat().join(', ');
  delete all['transfer-encoding'];
  return { status, headers: all, body };
}

export function sendEncoded(response: ServerResponse, { status, headers, body }: Rendered): void {
  response.writeHead(status, headers).end(body);
}

/** Encodes a response that is made for one request, and so is not worth a slow compression. */
export async function encodeOnce(request: IncomingMessage, rendered: Rendered): Promise<Rendered> {
  const { status, headers, pieces, afterwards, isShed } = rendered;
  const isVeryLong = (pieces ?? [rendered.body]).reduce((sum, { length }) => sum + length, 0) > VERY_LONG;
  const encoded =
    isVeryLong && pieces && new Negotiator(request).encoding(['gzip'])
      ? encodedAs('gzip', { status, headers, body: await gzipPieces(pieces) })
      : await encode(rendered, acceptedEncoding(request), isVeryLong ? 1 : 3);
  return { ...encoded, afterwards, isShed };
}
