// Caches which post an embed or a comment's page belongs to, until any post or setting changes.
import { LRUCache } from 'lru-cache';
import { cacheBytes } from '@/lib/core/config/cache-sizes';
import { isFresh, pageStamp, type Stamp } from '@/lib/site/freshness';

const BYTES_PER_ENTRY = 200;

interface Lookup {
  postId?: number;
  stamp: Stamp;
}

export class PostLookups {
  private readonly known = new LRUCache<string, Lookup>({
    maxSize: cacheBytes('postLookups'),
    sizeCalculation: (_, url) => url.length + BYTES_PER_ENTRY,
  });

  /** Also returns the current stamp of that post, or of all content if there is no such post. */
  async find(url: string, lookUp: () => Promise<number | undefined>): Promise<Lookup> {
    const last = this.known.get(url);
    // Requested together, the two stamps share one query.
    const [content, ofLastPost] = await Promise.all([pageStamp(), pageStamp(last?.postId)]);
    if (last && isFresh(last.stamp, content)) return { postId: last.postId, stamp: ofLastPost };
    const postId = await lookUp();
    this.known.set(url, { postId, stamp: content });
    return { postId, stamp: postId ? await pageStamp(postId) : content };
  }
}
