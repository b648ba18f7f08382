// Runs the code of browser/ in a jsdom window. Each window has a copy of its own, as in a browser.
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { JSDOM, VirtualConsole } from 'jsdom';
import { expect, onTestFinished } from 'vitest';
import { editorMessages } from '@/server/http/client-messages';

const bundles = new Map<string, string>();

function bundleOf(module: string): string {
  const entryPoints = [fileURLToPath(new URL(`../browser/${module}.ts`, import.meta.url))];
  const define = {
    EDITOR_BUNDLE: '"./editor.js"',
    PROOF_BUNDLE: '"./proof.js"',
    THICKET_MESSAGES: JSON.stringify(editorMessages()),
  };
  const options = { entryPoints, bundle: true, globalName: 'exported', define };
  if (!bundles.has(module)) bundles.set(module, buildSync({ ...options, write: false }).outputFiles[0].text);
  return bundles.get(module);
}

/** jsdom has no layout and no network. `globals` gives the window those parts of them that a test needs. */
export function openWindow(html: string, url = 'http://thicket.test/posts/1', globals = {}) {
  const errors: unknown[] = [];
  const virtualConsole = new VirtualConsole().on('jsdomError', ({ type, message }) => {
    // jsdom knows less CSS than a browser does.
    if (type !== 'css-parsing') errors.push(message);
  });
  const { window } = new JSDOM(html, { url, virtualConsole, runScripts: 'outside-only', pretendToBeVisual: true });
  Object.assign(window, { BroadcastChannel, AbortSignal, TextEncoder, ...globals });
  window.Element.prototype.scrollIntoView = () => {};
  window.CSS = { supports: () => true };
  window.CSSStyleSheet.prototype.replaceSync ??= () => {};
  window.document.adoptedStyleSheets = [];
  window.document.elementFromPoint = () => null;
  window.performance.getEntriesByType = () => [{ type: 'navigate' }];
  function close() {
    if (window.document) window.dispatchEvent(new window.Event('pagehide'));
    window.close();
  }
  onTestFinished(() => {
    close();
    expect(errors).toEqual([]);
  });
  return {
    window,
    close,
    /** Runs a module of browser/, and returns its exports. */
    run: (module: string) => window.eval(`${bundleOf(module)}; exported`),
    one: (selector: string) => window.document.querySelector(selector),
    all: (selector: string) => [...window.document.querySelectorAll(selector)],
  };
}

export type TestWindow = ReturnType<typeof openWindow>;

/** The `fetch` and `EventSource` of a browser that has this cookie for the site at `origin`. */
export function connectionTo(origin: string, cookie = '') {
  function send(url: string, { body: values, headers, ...options }: RequestInit = {}) {
    const body = values && new FormData();
    for (const [name, value] of values ?? []) body.append(name, value);
    return fetch(new URL(url, origin), { ...options, body, headers: { ...headers, cookie, origin } });
  }
  class EventSource {
    private readonly closing = new AbortController();
    onmessage: (event: { data: string }) => void;
    constructor(url: string) {
      this.read(url).catch((error) => expect(this.closing.signal.aborted, error).toBe(true));
    }
    close = () => this.closing.abort();
    private async read(url: string) {
      let unread = '';
      const { body } = await send(url, { signal: this.closing.signal });
      for await (const text of body.pipeThrough(new TextDecoderStream())) {
        const events = (unread + text).split('\n\n');
        unread = events.pop();
        for (const event of events) if (event.startsWith('data: ')) this.onmessage({ data: event.slice(6) });
      }
    }
  }
  return { fetch: send, EventSource };
}
