// Accumulates a file's facts about each page, and makes one post per page at the end.
import type { DiskMap } from '@/db/queries/transfer/scratch';
import { quoted } from '../import-warnings';
import type { Input } from '../parsing/input';
import { isPreviewUrl, titleFromPath, webUrl } from '@/lib/core/urls/url-key';
import type { ImportedPost } from './format';
import { keyOfPageName, pageIn } from './page-names';

export interface PageFacts {
  /** Its URL, its path, or a key. */
  name?: string;
  /** For a system that keeps several sites apart. */
  site?: string;
  /** A URL on its site, for a page that is named by a path. */
  siteUrl?: string;
  title?: string;
  isClosed?: boolean;
}

const MAX_SITES_NAMED = 5;

export class Pages {
  private readonly known: DiskMap<PageFacts & { id: string }>;
  private readonly sites = new Set<string>();
  private last = { json: '', id: '' };

  constructor(private readonly input: Input) {
    this.known = input.scratch.newMap();
  }

  /** Records the facts and returns the id of the page's post. The first value of each fact wins. */
  note(facts: PageFacts): string {
    const json = JSON.stringify(facts);
    if (json === this.last.json) return this.last.id;
    const { name = '', site = '' } = facts;
    const id = `${site} ${keyOfPageName(name)}`;
    const siteUrl = [webUrl(facts.siteUrl)].find((url) => url && !isPreviewUrl(url));
    this.known.set(id, { ...facts, siteUrl, id, ...this.known.get(id) });
    if (site && this.sites.size < MAX_SITES_NAMED) this.sites.add(site);
    this.last = { json, id };
    return id;
  }

  *posts(): Generator<ImportedPost> {
    const { options, warnings } = this.input;
    const isOneSite = this.sites.size <= 1;
    if (!isOneSite)
      warnings.add('The file holds several sites, whose pages stay apart', [...this.sites].map(quoted).join(', '));
    for (const { id, name, siteUrl, title, isClosed } of this.known.values()) {
      const page = pageIn(name);
      const takesSite = page?.startsWith('/') && siteUrl && !(isOneSite && options.siteUrl);
      if (!name) warnings.add('Comments that name no page are in a post that is named after the file');
      yield {
        ...{ kind: 'post', id, isClosed, format: 'markdown', body: '' },
        title: title ?? (page ? titleFromPath(page) : (name ?? this.input.name)),
        url: takesSite ? new URL(siteUrl).origin + page : page,
        ...(name && !page && { embedKey: name, hasOnlyKey: true }),
        isFoundByPath: Boolean(takesSite) && isOneSite,
        mayJoin: isOneSite,
      };
    }
  }
}
