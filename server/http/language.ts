// Chooses the language of a response.
import type { IncomingMessage } from 'node:http';
import { LRUCache } from 'lru-cache';
import { LANGUAGE_HEADER } from '@/lib/core/browser-protocol';
import { isLanguage } from '@/lib/core/language/catalogues';
import { acceptedLanguage, AUTO, closestLanguage } from '@/lib/core/language/choose';
import { loadChosenLanguages, type ChosenLanguages } from '@/lib/core/language/chosen';
import { ENGLISH } from '@/lib/core/language/translate';
import { paths, searchParamsOf } from '@/lib/core/urls/paths';
import type { Stamp } from '@/lib/site/freshness';
import type { Rendered } from './buffered-response';
import { varyWith } from './send';
import { sessionTokenOf } from './caller';

export interface Choice {
  language: string;
  /** The request header that decided the language, for `Vary`. */
  header?: string;
}

/** Browsers send few different headers, and matching one costs more than serving a cached page. */
const languageByHeader = new LRUCache<string, string>({
  maxSize: 100_000,
  sizeCalculation: (_, header) => header.length + 100,
});

function acceptedBy({ headers: { 'accept-language': header = '' } }: IncomingMessage): string {
  let language = languageByHeader.get(header);
  if (!language) languageByHeader.set(header, (language = acceptedLanguage(header)));
  return language;
}

/** The query of an embed's URL, which is either `url` itself or the `next` parameter of a sign-in page. */
function embedQueryIn(url: string): URLSearchParams | undefined {
  if (!url.includes('lang')) return undefined;
  const embedUrl = [url, searchParamsOf(url).get('next')].find((candidate) => candidate?.startsWith(paths.embed()));
  return embedUrl ? searchParamsOf(embedUrl) : undefined;
}

function choose(request: IncomingMessage, { site = ENGLISH, member }: ChosenLanguages): Choice {
  const { url = '', headers } = request;
  if (paths.api.matches(url)) return { language: ENGLISH };
  // The script inserts the response into an open page, so it must be in that page's language.
  const pageLanguage = headers[LANGUAGE_HEADER];
  if (isLanguage(pageLanguage)) return { language: pageLanguage, header: LANGUAGE_HEADER };
  if (isLanguage(member)) return { language: member };
  const embed = embedQueryIn(url);
  const embedLanguage =
    closestLanguage(embed?.get('lang')) ?? (site === AUTO && closestLanguage(embed?.get('pagelang')));
  if (embedLanguage) return { language: embedLanguage };
  if (site === AUTO) return { language: acceptedBy(request), header: 'accept-language' };
  return { language: isLanguage(site) ? site : ENGLISH };
}

export function withVary(rendered: Rendered, { header }: Choice): Rendered {
  if (header) rendered.headers.vary = varyWith(rendered.headers, header);
  return rendered;
}

/** The setting as it was last read, for use while the database is down. */
let lastRead: { site?: string } = {};

export function lastKnownChoice(request: IncomingMessage): Choice {
  return choose(request, lastRead);
}

export async function choiceFor(request: IncomingMessage): Promise<Choice> {
  if (paths.api.matches(request.url ?? '')) return lastKnownChoice(request);
  try {
    const chosen = await loadChosenLanguages(await sessionTokenOf(request));
    lastRead = { site: chosen.site };
    return choose(request, chosen);
  } catch {
    // The request itself will meet the same fault, and report it.
    return lastKnownChoice(request);
  }
}

let cachedSetting: { version: number; chosen: ChosenLanguages } | undefined;

/** For a signed-out reader. The setting is read again only when the site's version has changed. */
export async function sharedChoiceFor(request: IncomingMessage, { siteVersion }: Stamp): Promise<Choice> {
  let known = cachedSetting;
  if (known?.version !== siteVersion) {
    known = cachedSetting = { version: siteVersion, chosen: await loadChosenLanguages() };
    lastRead = known.chosen;
  }
  return choose(request, known.chosen);
}
