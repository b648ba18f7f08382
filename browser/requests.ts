// Asking the server. Whatever is thrown here has a message that is fit to show.
import { BACKGROUND_HEADER, FROM_FRAME, LANGUAGE_HEADER, type FormAnswer } from '@/lib/core/browser-protocol';
import { MAX_FORM_BYTES } from '@/lib/core/limits';
import { one, parse } from './elements';

const words = (): DOMStringMap => document.body.dataset;

const isInFrame = (): boolean => document.documentElement.dataset.embed !== undefined;

function noAnswer(): never {
  throw new Error(navigator.onLine ? words().noAnswer : words().offline);
}

/** A page's elements, or the JSON of a form's answer. Neither, if the server redirects. */
interface Answer extends FormAnswer {
  page?: DocumentFragment;
}

export async function ask(url: string, options?: RequestInit): Promise<Answer> {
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

/** It throws for what is not a page of ours, such as a proxy's error. */
function pageIn(html: string): Answer {
  const page = parse(html);
  return one('main#main', page) ? { page } : noAnswer();
}

export function post(url: string, body: FormData, signal?: AbortSignal): Promise<Answer> {
  // The server would cut such a request off, which looks like no answer at all.
  const bytes = new TextEncoder().encode([...body.values()].join('')).length;
  if (bytes > MAX_FORM_BYTES) return Promise.reject(new Error(words().tooLarge));
  return ask(url, { method: 'POST', body, signal });
}

/** The form of the page at `url`, if it can be used in place. A page that only says why it has none is an error. */
export async function fetchForm(url: string): Promise<HTMLFormElement | null> {
  const { page = null } = await ask(url);
  const problem = one('[data-problem]', page);
  if (problem) throw new Error(problem.textContent);
  return one<HTMLFormElement>('[data-send=in-place]', page);
}

/** Loads a page anew, even when it is this one. */
export function go(path: string): void {
  const url = new URL(path, location.href);
  // In an article's frame, no other page of ours can be shown.
  if (top && top !== window) return void (top.location.href = url.href);
  const isThisPage = url.href.split('#')[0] === location.href.split('#')[0];
  location.assign(url);
  if (isThisPage && url.hash) location.reload();
}

/** Loads the frame's thread anew, with these parameters added and any earlier message and position dropped. */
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
