// Compressed responses for signed-out readers, in front of Next.
import { createHash } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { LRUCache } from 'lru-cache';
import { isFresh, pageStamp, type Stamp } from '@/lib/site/freshness';
import { MINUTE } from '@/lib/time';
import type { Rendered } from './buffered-response';
import type { Cacheable } from './cacheable';
import { acceptedEncoding, encode, sendEncoded, type Encoding } from './send';

const MOST_BYTES = 32 * 1024 * 1024;
const BYTES_PER_ENTRY = 2_000;
/** Pages say "5 minutes ago", so even an unchanged one ages. */
const LONGEST_LIFE = MINUTE;
const QUALITY = 5;
const BUILD: Stamp = { content: 'build', scores: 0, takenAt: 0 };

interface Entry<Value> {
  stamp: Stamp;
  response: Value;
}

export class PageCache {
  private readonly finished = new LRUCache<string, Entry<Rendered>>({
    maxSize: MOST_BYTES,
    sizeCalculation: ({ response }) => response.body.length + BYTES_PER_ENTRY,
    ttl: LONGEST_LIFE,
  });
  /** Renders under way, which simultaneous misses wait for. */
  private readonly running = new Map<string, Entry<Promise<Rendered>>>();

  constructor(private readonly render: (request: IncomingMessage) => Promise<Rendered>) {}

  async serve(request: IncomingMessage, response: ServerResponse, { url, dependsOn }: Cacheable): Promise<void> {
    const stamp = dependsOn === 'build' ? BUILD : await pageStamp(dependsOn === 'content' ? undefined : dependsOn);
    const encoding = acceptedEncoding(request);
    const key = `${encoding} ${url}`;
    const known = [this.finished.get(key), this.running.get(key)].find((entry) => entry && isFresh(entry.stamp, stamp));
    const tags = request.headers['if-none-match'];
    const page = await (known?.response ?? this.fill(key, stamp, () => this.make(request, url, encoding)));

    const { etag, vary, 'cache-control': cacheControl } = page.headers;
    if (etag && tags?.includes(etag)) response.writeHead(304, { etag, vary, 'cache-control': cacheControl }).end();
    else sendEncoded(response, page);
  }

  private async fill(key: string, stamp: Stamp, make: () => Promise<Rendered>): Promise<Rendered> {
    const entry = { stamp, response: make() };
    this.running.set(key, entry);
    try {
      const response = await entry.response;
      const isLatest = this.running.get(key) === entry;
      if (isLatest && response.status === 200)
        this.finished.set(key, { stamp, response }, stamp === BUILD ? { ttl: 0 } : {});
      return response;
    } finally {
      if (this.running.get(key) === entry) this.running.delete(key);
    }
  }

  /** Nothing of the first asker's request but its address may shape what everyone gets. */
  private async make(request: IncomingMessage, url: string, encoding: Encoding): Promise<Rendered> {
    const rendered = await this.render(
      Object.assign(request, { url, method: 'GET', headers: { host: request.headers.host } }),
    );
    if (rendered.status === 200) {
      const { headers } = rendered;
      headers.etag = `"${createHash('sha1').update(rendered.body).digest('base64url')}-${encoding}"`;
      if (!url.startsWith('/_next/')) {
        headers['cache-control'] = 'no-cache';
        headers.vary = [headers.vary ?? [], 'cookie'].flat().join(', ');
      }
    }
    const encoded = await encode(rendered, encoding, QUALITY);
    // A copy, because the compressor's output may be a small part of a large buffer.
    return { ...encoded, body: Buffer.from(encoded.body) };
  }
}
