// Caches compressed responses for signed-out readers, in front of Next.
import { createHash } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { LRUCache } from 'lru-cache';
import { inLanguage } from '@/lib/core/language/scope';
import { ENGLISH } from '@/lib/core/language/translate';
import { isFresh, pageStamp, type Stamp } from '@/lib/site/freshness';
import { MINUTE } from '@/lib/core/runtime/time';
import type { Rendered } from '../http/buffered-response';
import type { Cacheable } from './cacheable';
import { sharedChoiceFor, withVary, type Choice } from '../http/language';
import { PostLookups } from './post-lookups';
import { acceptedEncoding, encode, sendEncoded, varyWith, type Encoding } from '../http/send';

const MEGABYTE = 1024 * 1024;
const BYTES_PER_ENTRY = 2_000;
/** Pages say "5 minutes ago", so even an unchanged one expires. */
const MAX_AGE_MS = MINUTE;
/** Brotli 11 would save a seventh of a long thread's bytes, but take over two seconds. */
const PAGE_QUALITY = 5;
/** The build's files are small, and compressed once. */
const BEST_QUALITY: Record<Encoding, number> = { br: 11, gzip: 9, identity: 0 };
const BUILD: Stamp = { content: 'build', scores: 0, siteVersion: 0, takenAt: 0 };

interface Entry<Value> {
  stamp: Stamp;
  response: Value;
}

type Store = LRUCache<string, Entry<Rendered>>;

function storeOf(maxSize: number): Store {
  return new LRUCache({
    maxSize,
    sizeCalculation: ({ response }, key) => response.body.length + key.length + BYTES_PER_ENTRY,
    ttl: MAX_AGE_MS,
  });
}

function isOfBuild(dependsOn: Cacheable['dependsOn']): dependsOn is 'build' | 'language' {
  return dependsOn === 'build' || dependsOn === 'language';
}

export class PageCache {
  private readonly pages = storeOf(32 * MEGABYTE);
  private readonly openEnded = storeOf(4 * MEGABYTE);
  private readonly lookups = new PostLookups();
  /** Renders under way, which simultaneous misses wait for. */
  private readonly running = new Map<string, Entry<Promise<Rendered>>>();

  constructor(
    private readonly render: (request: IncomingMessage) => Promise<Rendered>,
    private readonly onLookup?: (isHit: boolean) => void,
  ) {}

  async serve(request: IncomingMessage, response: ServerResponse, wanted: Cacheable): Promise<void> {
    const { name, stamp, store } = await this.locate(wanted);
    const choice: Choice =
      wanted.dependsOn === 'build'
        ? { language: ENGLISH }
        : await sharedChoiceFor(request, stamp === BUILD ? await pageStamp() : stamp);
    const encoding = acceptedEncoding(request);
    const key = `${encoding} ${choice.language} ${choice.header} ${wanted.origin} ${name}`;
    const known = [store.get(key), this.running.get(key)].find((entry) => entry && isFresh(entry.stamp, stamp));
    this.onLookup?.(known !== undefined);
    const tags = request.headers['if-none-match'];
    const page = await (known?.response ??
      this.fill(store, key, stamp, () => this.make(request, wanted, choice, encoding)));

    const { etag, vary, 'cache-control': cacheControl } = page.headers;
    if (etag && tags?.includes(etag)) response.writeHead(304, { etag, vary, 'cache-control': cacheControl }).end();
    else sendEncoded(response, page);
  }

  /** Returns the response's name and store, and the current stamp of the data behind it. */
  private async locate({
    url,
    dependsOn,
    post,
    isOpenEnded,
  }: Cacheable): Promise<{ name: string; stamp: Stamp; store: Store }> {
    const store = isOpenEnded ? this.openEnded : this.pages;
    if (isOfBuild(dependsOn)) return { name: url, stamp: BUILD, store };
    if (!post) return { name: url, stamp: await pageStamp(dependsOn === 'content' ? undefined : dependsOn), store };
    const { postId, stamp } = await this.lookups.find(url, post.find);
    return postId ? { name: post.keyFor?.(postId) ?? url, stamp, store: this.pages } : { name: url, stamp, store };
  }

  private async fill(store: Store, key: string, stamp: Stamp, make: () => Promise<Rendered>): Promise<Rendered> {
    const entry = { stamp, response: make() };
    this.running.set(key, entry);
    try {
      const response = await entry.response;
      const isLatest = this.running.get(key) === entry;
      if (isLatest && response.status === 200) store.set(key, { stamp, response }, stamp === BUILD ? { ttl: 0 } : {});
      return response;
    } finally {
      if (this.running.get(key) === entry) this.running.delete(key);
    }
  }

  /** Everyone gets this response, so the request is stripped to its language and what `Cacheable` names. */
  private async make(
    request: IncomingMessage,
    { url, dependsOn, origin }: Cacheable,
    choice: Choice,
    encoding: Encoding,
  ): Promise<Rendered> {
    const headers = { host: request.headers.host, ...(origin && { origin }) };
    const rendered = withVary(
      await inLanguage(choice.language, () => this.render(Object.assign(request, { url, method: 'GET', headers }))),
      choice,
    );
    const isBuilt = isOfBuild(dependsOn) && rendered.status === 200;
    if (rendered.status === 200) {
      const { headers } = rendered;
      headers.etag = `"${createHash('sha1').update(rendered.body).digest('base64url')}-${encoding}"`;
      if (!isBuilt) {
        headers['cache-control'] = 'no-cache';
        headers.vary = varyWith(headers, 'cookie');
      }
    }
    const encoded = await encode(rendered, encoding, isBuilt ? BEST_QUALITY[encoding] : PAGE_QUALITY);
    // A copy, because the compressor's output may be a small part of a large buffer.
    return { ...encoded, body: Buffer.from(encoded.body) };
  }
}
