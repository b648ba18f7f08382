// Caches compressed responses for signed-out readers, in front of Next.
import { createHash } from 'node:crypto';
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { LRUCache } from 'lru-cache';
import { cacheBytes } from '@/lib/core/config/cache-sizes';
import { inLanguage } from '@/lib/core/language/scope';
import { ENGLISH } from '@/lib/core/language/translate';
import { isFresh, pageStamp, type Stamp } from '@/lib/site/freshness';
import { MINUTE } from '@/lib/core/runtime/time';
import type { Rendered } from '../http/buffered-response';
import type { Cacheable } from './cacheable';
import { sharedChoiceFor, withVary, type Choice } from '../http/language';
import { clientIp } from '../http/client';
import type { Admitted } from '../http/context';
import { isGone } from '../load/hang-ups';
import type { RequestQueue } from '../load/request-queue';
import { PostLookups } from './post-lookups';
import { acceptedEncoding, encode, sendEncoded, varyWith, type Encoding } from '../http/send';

const BYTES_PER_ENTRY = 2_000;
/** Pages say "5 minutes ago", so even an unchanged one expires. */
const MAX_AGE_MS = MINUTE;
/** Brotli 11 would save another eighth of a long thread's bytes, but take three seconds. */
const QUALITY = { page: 5, longPage: 7 };
const LONG_PAGE_BYTES = 1_000_000;
/** A crawler asks for a page once, so one that is asked for this often goes first when it has to be made. */
const POPULAR_FROM = 3;
const MAX_DEMAND_BYTES = 1_000_000;
/** The build's files are small, and compressed once. */
const BEST_QUALITY: Record<Encoding, number> = { br: 11, gzip: 9, identity: 0 };
const BUILD: Stamp = { content: 'build', scores: 0, siteVersion: 0, takenAt: 0 };

interface Entry {
  stamp: Stamp;
  response: Rendered;
  hits: number;
}

/** A render that is queued or under way, and the requests that wait for it. It resolves to undefined if it is shed. */
interface Fill {
  stamp: Stamp;
  response: Promise<Rendered | undefined>;
  requests: IncomingMessage[];
}

type Store = LRUCache<string, Entry>;

function storeOf(maxSize: number): Store {
  return new LRUCache({
    maxSize,
    sizeCalculation: ({ response }, key) => response.body.length + key.length + BYTES_PER_ENTRY,
    ttl: MAX_AGE_MS,
    noDeleteOnStaleGet: true,
  });
}

function isOfBuild(dependsOn: Cacheable['dependsOn']): dependsOn is 'build' | 'language' {
  return dependsOn === 'build' || dependsOn === 'language';
}

function withoutContentHeaders(headers: OutgoingHttpHeaders): OutgoingHttpHeaders {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !name.startsWith('content-')));
}

export class PageCache {
  private readonly pages = storeOf(cacheBytes('pages'));
  private readonly openEnded = storeOf(cacheBytes('openEndedPages'));
  private readonly lookups = new PostLookups();
  /** How often each page that has missed lately was asked for. */
  private readonly demand = new LRUCache<string, number>({
    maxSize: MAX_DEMAND_BYTES,
    sizeCalculation: (_, key) => key.length + 100,
    ttl: 2 * MAX_AGE_MS,
  });
  private readonly fills = new Map<string, Fill>();

  constructor(
    private readonly render: (request: IncomingMessage, admitted: Admitted) => Promise<Rendered>,
    private readonly queue: RequestQueue,
    private readonly onLookup?: (isHit: boolean) => void,
  ) {}

  /** Resolves to false, and sends nothing, if the page is not cached and the server is too busy to make it. */
  async serve(request: IncomingMessage, response: ServerResponse, wanted: Cacheable): Promise<boolean> {
    const { name, stamp, store } = await this.locate(wanted);
    const choice: Choice =
      wanted.dependsOn === 'build'
        ? { language: ENGLISH }
        : await sharedChoiceFor(request, stamp === BUILD ? await pageStamp() : stamp);
    const encoding = acceptedEncoding(request);
    const key = `${encoding} ${choice.language} ${choice.header} ${wanted.origin} ${name}`;
    const tags = request.headers['if-none-match'];
    const entry = store.get(key);
    let page: Rendered | undefined;
    if (entry && isFresh(entry.stamp, stamp)) {
      this.onLookup?.(true);
      entry.hits++;
      page = entry.response;
    } else {
      const hits = store.peek(key, { allowStale: true })?.hits ?? 0;
      this.demand.set(key, (this.demand.get(key) ?? 0) + hits + 1);
      let fill = this.fills.get(key);
      if (fill && !isFresh(fill.stamp, stamp)) fill = undefined;
      this.onLookup?.(fill !== undefined);
      fill?.requests.push(request);
      fill ??= this.fill(store, key, stamp, request, () => this.make(request, wanted, choice, encoding));
      page = await fill.response;
    }
    if (!page) return false;

    const etag = page.status === 200 && page.headers.etag?.replace('W/', '');
    if (!etag || !(tags === '*' || tags?.includes(etag))) sendEncoded(response, page);
    else response.writeHead(304, withoutContentHeaders(page.headers)).end();
    return true;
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
    return postId && post.keyFor
      ? { name: post.keyFor(postId), stamp, store: this.pages }
      : { name: url, stamp, store };
  }

  private fill(store: Store, key: string, stamp: Stamp, request: IncomingMessage, make: () => Promise<Rendered>): Fill {
    const makeInTurn = async (): Promise<Rendered | undefined> => {
      const release = await this.queue.enter({
        priority: (this.demand.get(key) ?? 0) >= POPULAR_FROM ? 'popular' : 'reader',
        client: clientIp(request),
        isWrite: false,
        isAbandoned: () => fill.requests.every(isGone),
      });
      return release && make().finally(release);
    };
    // The build's files are few and cheap, and a cached page needs them.
    const response = (stamp === BUILD ? make() : Promise.resolve().then(makeInTurn))
      .then((response) => {
        if (response?.status === 200 && this.fills.get(key) === fill)
          store.set(key, { stamp, response, hits: 0 }, stamp === BUILD ? { ttl: 0 } : {});
        return response;
      })
      .finally(() => this.fills.get(key) === fill && this.fills.delete(key));
    const fill: Fill = { stamp, response, requests: [request] };
    this.fills.set(key, fill);
    return fill;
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
      await inLanguage(choice.language, () => this.render(Object.assign(request, { url, method: 'GET', headers }), {})),
      choice,
    );
    const isBuilt = isOfBuild(dependsOn) && rendered.status === 200;
    // The API has an ETag and caching rules of its own.
    if (rendered.status === 200 && !rendered.headers.etag) {
      const { headers } = rendered;
      headers.etag = `"${createHash('sha1').update(rendered.body).digest('base64url')}-${encoding}"`;
      if (!isBuilt) {
        headers['cache-control'] = 'no-cache';
        headers.vary = varyWith(headers, 'cookie');
      }
    }
    const quality = rendered.body.length > LONG_PAGE_BYTES ? QUALITY.longPage : QUALITY.page;
    const encoded = await encode(rendered, encoding, isBuilt ? BEST_QUALITY[encoding] : quality);
    // A copy, because the compressor's output may be a small part of a large buffer.
    return { ...encoded, body: Buffer.from(encoded.body) };
  }
}
