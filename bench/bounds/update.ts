// Builds the worst case of an open page's update request, in which every comment on the page has changed.
import { decodeHTML } from 'entities';
import { BACKGROUND_HEADER, OUTLINE_FIELD, type FormAnswer, type Outline } from '@/lib/core/browser-protocol';
import { paths } from '@/lib/core/urls/paths';
import type { OpenPageState } from '@/lib/thread/page-state';
import { commentIdsIn, ENCODINGS, fetchPage } from '../pages/fetch-page';
import type { TimedRequest, WatchedSite } from './site';

/** With `takeOffered`, every comment that the page lacks is on offer. */
export interface UpdateOptions extends Pick<Outline, 'takeOffered' | 'expand'> {
  /** The comments that the page claims to show, parents first. The default is those that it was loaded with. */
  ids?: number[];
}

const STALE_DIGEST = '----';
const BEFORE_ANY_COMMENT = -1;

/** Loads the page at `path` now. The answer must bring all of its comments again, and more if more were asked for. */
export async function updateOf(site: WatchedSite, path: string, options: UpdateOptions = {}): Promise<TimedRequest> {
  const { cookie } = site.reader;
  const { html } = await fetchPage(site.url(path), cookie);
  const stateJson = / data-state="([^"]+)"/.exec(html)?.[1];
  if (!stateJson) throw new Error(`${path} has no thread.`);
  const state: OpenPageState = JSON.parse(decodeHTML(stateJson));
  const { ids = commentIdsIn(html), ...extras } = options;
  if (extras.takeOffered) state.version = BEFORE_ANY_COMMENT;
  const outline: Outline = {
    state: JSON.stringify(state),
    comments: ids.map((id) => `${id}.${STALE_DIGEST}`).join(),
    ...extras,
  };
  const body = new FormData();
  body.set(OUTLINE_FIELD, JSON.stringify(outline));
  const headers = { cookie, origin: site.url(''), 'accept-encoding': ENCODINGS, [BACKGROUND_HEADER]: '1' };
  const minComments = ids.length + (extras.takeOffered || extras.expand ? 1 : 0);

  return async () => {
    const started = performance.now();
    const response = await fetch(site.url(paths.updateThread(state.postId)), { method: 'POST', body, headers });
    const text = await response.text();
    const ms = performance.now() - started;
    if (!response.ok) throw new Error(`The answer has status ${response.status}.`);
    const { update }: FormAnswer = JSON.parse(text);
    if (!update) throw new Error('The answer has no update.');
    if (update.comments.length < minComments)
      throw new Error(`The update has ${update.comments.length} comments, not ${minComments}.`);
    return ms;
  };
}
