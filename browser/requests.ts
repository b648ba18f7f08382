// Requests to the server. Every error thrown here has a message that can be shown to the user.
import { BACKGROUND_HEADER, FROM_FRAME, LANGUAGE_HEADER, type FormAnswer } from '@/lib/core/browser-protocol';
import { MAX_FORM_BYTES } from '@/lib/core/limits';
import { one, parse } from './elements';

const messages = (): DOMStringMap => document.body.dataset;

const isInFrame = (): boolean => document.documentElement.dataset.embed !== undefined;

function noAnswer(): never {
  throw new Error(navigator.onLine ? messages().noAnswer : messages().offline);
}

/** A parsed page or a form's JSON response. After a redirect it has only `location`. */
interface Answer extends FormAnswer {
  page?: DocumentFragment;
}

export async function request(url: string, options?: RequestInit): Promise<Answer> {
  const headers = {
    [BACKGROUND_HEADER]: isInFrame() ? FROM_FRAME : '1',
    [LANGUAGE_HEADER]: document.documentElement.lang,
  };
  const response = await fetch(url, { ...options, headers, redirect: 'manual' }).catch(noAnswer);
  if (response.type === 'opaqueredirect') return { location: url };
  const isJson = response.headers.get('content-type')?.includes('json');
  const answer: Answer = await (isJson ? response.json() : response.text().then(pageIn)).catch(noAnswer);
  if (answer.problem) throw new Error(answer.problem);
  return answer;
}

/** Throws if the HTML is not one of our pages, such as a proxy's error page. */
function pageIn(html: string): Answer {
  const page = parse(html);
  return one('main#main', page) ? { page } : noAnswer();
}

export function post(url: string, body: FormData, signal?: AbortSignal): Promise<Answer> {
  // The server would cut such a request off, which looks like no answer at all.
  const bytes = new TextEncoder().encode([...body.values()].join('')).length;
  if (bytes > MAX_FORM_BYTES) return Promise.reject(new Error(messages().tooLarge));
  return request(url, { method: 'POST', body, signal });
}

/** Fetches the in-place form of the page at `url`. Throws if the page shows a problem instead. */
export async function fetchForm(url: string): Promise<HTMLFormElement | null> {
  const { page = null } = await request(url);
  const problem = one('[data-problem]', page);
  if (problem) throw new Error(problem.textContent);
  return one<HTMLFormElement>('[data-send=in-place]', page);
}

/** Navigates to a page, and reloads it if it is the current one. */
export function navigate(path: string): void {
  const url = new URL(path, location.href);
  // No other page may be shown in an article's frame.
  if (top && top !== window) return void (top.location.href = url.href);
  const isThisPage = url.href.split('#')[0] === location.href.split('#')[0];
  location.assign(url);
  if (isThisPage && url.hash) location.reload();
}

/** Reloads the frame with these parameters added, and without any earlier confirmation or position. */
export function reloadFrame(query: Record<string, string> = {}): void {
  const url = new URL(location.href);
  for (const name of ['done', 'at']) url.searchParams.delete(name);
  for (const [name, value] of Object.entries({ ...query, theme: document.documentElement.dataset.theme ?? '' })) {
    url.searchParams.set(name, value);
  }
  // With a fragment, the same URL would only scroll.
  url.hash = '';
  location.replace(url);
}
