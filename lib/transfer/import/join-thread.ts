// An embed shows one thread for a page. So if the page has one already, an import's comments go into it.
import { reader } from '@/db/engine/connection';
import { postsWithUrlKeys, type PostHead } from '@/db/queries/posts/posts';
import { threadOfPage } from '@/lib/embed/find-thread';
import type { ImportedPost } from '../records/format';
import { isPreviewUrl, siteKey, threadKey, webPath } from '@/lib/core/urls/url-key';
import type { StagedFile } from './read';
import { quoted } from '../import-warnings';

const HIDDEN =
  'A listed site has its own thread at a path, and will go on showing that. If the file is of that site, use --site-url';

interface Context {
  file: StagedFile;
  /** The origins that may embed threads. */
  origins: string[];
  /** The posts that this import has created. Its other pages never join them. */
  created: Set<number>;
}

/** Returns the existing thread that the post's comments should join, if there is one. */
export async function threadToJoin(
  post: ImportedPost,
  { file, origins, created }: Context,
): Promise<PostHead | undefined> {
  const thread = post.mayJoin && !file.options.source ? await threadAt(post, origins) : undefined;
  const page = quoted(post.url ?? '');
  if (thread && !created.has(thread.id)) {
    file.warnings.add('A page has a thread here already, so its comments are in that', page);
    return thread;
  }
  if (await isHiddenByOther(post, origins)) file.warnings.add(HIDDEN, page);
  return undefined;
}

/** The published thread of the post's page, if there is no doubt which site that page is on. */
async function threadAt({ url, isFoundByPath }: ImportedPost, origins: string[]): Promise<PostHead | undefined> {
  if (!url) return undefined;
  const site = siteKey(url);
  const namesSite = site !== undefined && !isFoundByPath;
  const own = origins.find((origin) => siteKey(origin) === site) ?? (namesSite ? undefined : onlySite(origins));
  const [thread] = own
    ? [await threadOfPage(reader(), { url: own + webPath(url) }, origins)]
    : await postsWithUrlKeys(reader(), [threadKey(url, isFoundByPath)]);
  const sites = [site, siteKey(thread?.url)];
  const isElsewhere = sites[0] !== sites[1] && !sites.includes(undefined) && sites[1] !== siteKey(own);
  return thread?.status === 'published' && !isElsewhere ? thread : undefined;
}

/** Returns the origin if only one site is listed. Preview origins are ignored if there is a public one. */
function onlySite(origins: string[]): string | undefined {
  const published = origins.filter((origin) => !isPreviewUrl(origin));
  const sites = published.length > 0 ? published : origins;
  return new Set(sites.map(siteKey)).size === 1 ? sites[0] : undefined;
}

/** Whether a listed site has its own thread at the post's path, which its embed would show instead. */
async function isHiddenByOther({ url, isFoundByPath }: ImportedPost, origins: string[]): Promise<boolean> {
  if (!url || origins.length === 0 || (siteKey(url) && !isFoundByPath)) return false;
  const keys = origins.map((origin) => threadKey(origin + webPath(url)));
  return (await postsWithUrlKeys(reader(), keys)).length > 0;
}
