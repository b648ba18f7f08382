// A person who uses a site over HTTP: through its forms with a cookie, and through its API with a token.
import { BACKGROUND_HEADER, FROM_FRAME, type FormAnswer } from '@/lib/core/browser-protocol';
import { apiCaller } from '../crowd';
import { loadForm } from '../forms';

export class Visitor {
  id = 0;
  token?: string;
  private readonly cookies = new Map<string, string>();

  constructor(private readonly site: string) {}

  get cookie() {
    return [...this.cookies].map((pair) => pair.join('=')).join('; ');
  }

  private keepCookies(response: Response) {
    for (const header of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(header);
      if (value) this.cookies.set(name, value);
      else this.cookies.delete(name);
    }
  }

  /** Follows redirects, and resolves to the last response. */
  async open(path: string, init: RequestInit = {}): Promise<Response> {
    const url = new URL(path, this.site);
    const headers = { ...init.headers, cookie: this.cookie, origin: url.origin };
    const response = await fetch(url, { ...init, headers, redirect: 'manual' });
    this.keepCookies(response);
    const next = response.headers.get('location');
    if (!next && !response.ok) throw new Error(`${path} gave ${response.status}`);
    return next ? this.open(new URL(next, url).href) : response;
  }

  /** Sends the form that has a field or a button called `marker`, and resolves to the page that answers it. */
  async submit(path: string, marker: string, values: Record<string, string | Blob> = {}) {
    const response = await (await loadForm(new URL(path, this.site).href, marker, this.cookie))(values);
    this.keepCookies(response);
    const page = await response.text();
    const refusal = /role="alert"[^>]*>([^<]+)/.exec(page)?.[1];
    if (refusal || response.status >= 400) throw new Error(`${path} gave ${response.status}: ${refusal}`);
    return page;
  }

  /** Sends a form as the page's script does. */
  async submitByScript(path: string, marker: string, values: Record<string, string> = {}) {
    const send = await loadForm(new URL(path, this.site).href, marker, this.cookie);
    const response = await send(values, { [BACKGROUND_HEADER]: '1' });
    this.keepCookies(response);
    return (await response.json()) as FormAnswer;
  }

  /** Signs an article's frame in, with a popup's `code` or a host's `token`. */
  async enterFrame(values: Record<string, string>) {
    const headers = { [BACKGROUND_HEADER]: FROM_FRAME };
    await this.open('/embed/session', { method: 'POST', headers, body: new URLSearchParams(values) });
  }

  /** Uploads an image through the API. */
  async upload(method: string, path: string, body: Buffer) {
    const headers = { authorization: `Bearer ${this.token}`, 'content-type': 'image/png' };
    return (await this.open(`/api/v1${path}`, { method, headers, body })).json();
  }

  /** The API's answer, which may be a refusal. */
  ask(method: string, path: string, body?: object, headers = {}) {
    return apiCaller(this.site, this.token, headers)(method, path, body);
  }

  async call(method: string, path: string, body?: object, headers = {}) {
    const { status, json } = await this.ask(method, path, body, headers);
    if (status >= 400) throw new Error(`${method} ${path} gave ${status}: ${json.detail}`);
    return json;
  }

  async post(about: string, more = {}) {
    const text = { title: `A sample post ${about}`, body: `The *sample* text of a post ${about}.` };
    return (await this.call('POST', '/posts', { ...text, ...more })).id as number;
  }

  async comment(postId: number, about: string, parentId?: number) {
    const comment = { body: `A sample comment ${about}.`, parentId };
    return (await this.call('POST', `/posts/${postId}/comments`, comment)).id as number;
  }

  moderate(commentId: number, action: string, more = {}) {
    return this.call('POST', `/comments/${commentId}/moderation`, { action, reason: 'A sample reason', ...more });
  }
}

/** The token or the link that a page shows once. */
export function secretIn(page: string) {
  return /class="secret"[^>]*>([^<]+)/.exec(page)[1];
}
