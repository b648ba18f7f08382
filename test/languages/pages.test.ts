// Crawls the real server in the pseudo-language, which has no ASCII letters. Any visible or spoken text that has them
// did not go through `t`.
import { readdirSync } from 'node:fs';
import { JSDOM } from 'jsdom';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { DONE_MESSAGES } from '@/components/confirmation/done-messages';
import { reader, transaction } from '@/db/engine/connection';
import { logEntries } from '@/db/schema';
import { LOG_KINDS } from '@/db/vocabulary';
import { createLink } from '@/lib/auth/one-time-link';
import { unsubscribeToken } from '@/lib/notify/mail/choices';
import { mailServer } from '../mail-server';
import { startReceiver } from '../receiver';
import { sessionCookie, startServer } from '../server';
import { discardSite, openEmptySite, siteEnvironment } from '../site';
import { ARTICLE, buildScene } from './sample-scene';

const VERBATIM_TAGS = new Set(['script', 'style', 'code', 'kbd', 'pre', 'textarea']);
const SPOKEN_ATTRIBUTES = new Set(['alt', 'title', 'placeholder', 'aria-label', 'label']);
const ADDRESS = /https?:\/\/\S+|\S+@\S+\.\w+|\S*example\.com|…\/\w+\/\d+/g;
/** Products, the names of the scene's passkey and of a member who has not chosen one, and an example of CSS. */
const NAMES = /Thicket|GitHub|Laptop|Member 2|:root {.*}/g;
/** These paths leave the site, stream for ever, or return files. */
const NOT_A_PAGE = /^\/(login\/|api\/|images\/|account\/download|admin\/backups\/download)|\/download/;

const ROUTES = readdirSync('app', { recursive: true, encoding: 'utf8' })
  .filter((file) => /(page\.tsx|feed\/route\.ts)$/.test(file))
  .map((file) => `/${file.replace(/\/?(page\.tsx|route\.ts)$/, '')}`)
  // A fixed name such as /posts/new goes before /posts/[id].
  .sort((a, b) => Number(a.includes('[')) - Number(b.includes('[')));
const PATTERNS = ROUTES.map((route) => RegExp(`^${route.replace(/\[.*?]/g, '[^/]+')}$`));
const routeOf = (path: string) => ROUTES[PATTERNS.findIndex((pattern) => pattern.test(path))];

const { DOMParser } = new JSDOM().window;
const parser = new DOMParser();
/** jsdom is slow to read styles, and knows less CSS than a browser does. */
const parsed = (html: string) => parser.parseFromString(html.replace(/<style[^]*?<\/style>/g, ''), 'text/html');

/** Adds the text and the labels in `node` to `texts`. It uses no selectors, because jsdom's are slow. */
function collectTexts(node: Node, texts: string[]) {
  if (node.nodeType === node.TEXT_NODE) texts.push(node.nodeValue);
  if (node.nodeType !== node.ELEMENT_NODE) return;
  const element = node as Element;
  const [tag, names] = [element.localName, element.getAttributeNames()];
  const value = (name: string) => (names.includes(name) ? element.getAttribute(name) : '');
  if (value('translate') === 'no') return element.replaceChildren();
  texts.push(...names.filter((name) => SPOKEN_ATTRIBUTES.has(name)).map(value));
  if (tag === 'meta' && (value('name') === 'description' || value('property').endsWith('title')))
    texts.push(value('content'));
  // Code is not translated, and nor is text that says which language it is in.
  if (VERBATIM_TAGS.has(tag) || (names.includes('lang') && tag !== 'html' && tag !== 'body')) element.replaceChildren();
  for (let child = node.firstChild; child; child = child.nextSibling) collectTexts(child, texts);
}

function untranslatedIn(document: Document): string[] {
  const texts: string[] = [];
  collectTexts(document.documentElement, texts);
  return texts.filter((text) => /[a-z]{2}/i.test(text.replace(ADDRESS, '').replace(NAMES, '')));
}

/** Where a feed has text for people. Its entries are HTML. */
function feedAsHtml(feed: string): string {
  const document = parser.parseFromString(feed, 'text/xml');
  return Array.from(
    document.querySelectorAll('title, subtitle, name, content'),
    (part) => `<p>${part.textContent}`,
  ).join('');
}

let server, site: string, smtp, receiver, scene;
const [shown, faults] = [new Set<string>(), new Map<string, string>()];
let refusals = 0;

async function inspect(response: Response, where: string): Promise<Document> {
  expect(response.status, where).toBeLessThan(500);
  const [text, isFeed] = [await response.text(), response.headers.get('content-type')?.includes('xml')];
  const document = parsed(isFeed ? feedAsHtml(text) : text);
  for (const fault of untranslatedIn(document)) faults.set(fault, where);
  return document;
}

/** Sends a form without what it requires, so that it is refused and changes nothing. */
async function sendEmpty(form: HTMLFormElement, url: string, cookie: string) {
  const body = new FormData();
  for (const { name, value } of form.querySelectorAll<HTMLInputElement>('input[type=hidden]')) body.append(name, value);
  const [action, headers] = [new URL(form.getAttribute('action') ?? '', url), { cookie, origin: site }];
  const response = await fetch(action, { method: 'POST', body, headers, redirect: 'manual' });
  if (!response.headers.has('location') && (await inspect(response, `POST ${url}`)).querySelector('[role=alert]'))
    refusals++;
}

/**
 * Follows links to one page of each kind, and to several admin pages and posts, which vary more. A kind is a route with
 * the names of its parameters.
 */
async function crawl(cookie: string, starts: string[]) {
  const queue = starts.map((path) => new URL(path, site).href);
  const [visits, sent] = [new Map<string, number>(), new Set<string>()];
  function follow({ origin, pathname, search, searchParams }: URL) {
    const [next, route] = [origin + pathname + search, routeOf(pathname)];
    if (origin !== site || NOT_A_PAGE.test(pathname) || queue.includes(next)) return;
    const kind = `${route} ${[...searchParams.keys()]}`;
    const max = pathname.startsWith('/admin') || kind === '/posts/[id] ' ? 8 : 1;
    if (visits.set(kind, (visits.get(kind) ?? 0) + 1).get(kind) <= max) queue.push(next);
  }
  for (const url of queue) {
    const response = await fetch(url, { headers: { cookie }, redirect: 'manual' });
    const location = response.headers.get('location');
    if (location) {
      follow(new URL(location, url));
      continue;
    }
    const [document, route] = [await inspect(response, url), routeOf(new URL(url).pathname)];
    if (response.ok && !document.querySelector('[data-problem]')) shown.add(route);
    for (const form of document.querySelectorAll('form')) {
      if (form.method !== 'post') continue;
      const required = Array.from(form.querySelectorAll('[required]'));
      const kind = `${route} ${required.map((field) => field.getAttribute('name'))}`;
      if (required.length > 0 && !sent.has(kind) && sent.add(kind)) await sendEmpty(form, url, cookie);
    }
    for (const link of document.querySelectorAll<HTMLAnchorElement>('a[href], link[rel=alternate]')) {
      follow(new URL(link.getAttribute('href'), url));
    }
  }
}

beforeAll(async () => {
  smtp = await mailServer();
  await smtp.start();
  const environment = { SMTP_URL: smtp.url, THICKET_PRIVATE_WEBHOOKS: 'on' };
  await openEmptySite({ ...environment, THICKET_URL: 'https://forum.example.com' });
  receiver = await startReceiver();
  scene = await buildScene(receiver.url);
  // No link to the provider is followed, so it is never contacted.
  const provider = { THICKET_GITHUB_CLIENT_ID: 'an-id', THICKET_GITHUB_CLIENT_SECRET: 'unused' };
  server = await startServer({ ...siteEnvironment(), ...environment, ...provider });
  // Passkeys need a host name.
  site = server.url.replace('127.0.0.1', 'localhost');
});

afterAll(async () => {
  await server?.stop();
  await smtp.stop();
  receiver.stop();
  await discardSite();
});

test('the search for untranslated text finds it in content and in labels', () => {
  const document = parsed('<p>Ŕéþļý <b>now</b> <code>npm</code><a aria-label="Vote up">');
  expect(untranslatedIn(document)).toEqual(['now', 'Vote up']);
});

test('no kind of page has untranslated text, whoever looks at it', { timeout: 300_000 }, async () => {
  const { admin, ann, bob, guest, banned, unnamed, postId, own, reply } = scene;
  expect(new Set((await reader().select().from(logEntries)).map(({ kind }) => kind))).toEqual(new Set(LOG_KINDS));
  const article = `url=${encodeURIComponent(ARTICLE)}`;
  const everywhere = [
    ...['/', '/0', '/admin', '/account', `/posts/${postId}?q=образец`, `/posts/${postId}?q=нигде`, `/comments/${own}`],
    ...['образец', 'нигде', 'Анна', '!'].map((words) => `/search?q=${words}`),
    ...['', '/open', '/reply', '/sign-in'].flatMap((page) => [`/embed${page}?${article}`, `/embed${page}?${article}2`]),
    ...[`/embed?url=https://example.com/`, `/posts/${postId}/reply`, `/comments/${reply}/mark`, '/formatting'],
    ...['/account/link?provider=github&link=0', '/?welcome=claim'],
  ];
  const links = await transaction(async (tx) => [
    await createLink(tx, 'setup', null),
    await createLink(tx, 'reset', bob.id),
    await createLink(tx, 'verify', bob.id, { mailedTo: bob.email }),
    await createLink(tx, 'sign-in', bob.id, { mailedTo: bob.email }),
  ]);
  await crawl('', [
    ...everywhere,
    ...links.map((link) => link.slice(new URL(link).origin.length)),
    ...links.map((link) => `${new URL(link).pathname}?token=0`),
    `/unsubscribe?token=${await unsubscribeToken(ann.id, 'reply')}`,
    ...Object.keys(DONE_MESSAGES).map((name) => `/about?done=${name}&count=2&posts=1&along=1`),
  ]);
  await crawl((await sessionCookie(ann, { gaveSecondFactor: false })).header, ['/second-factor']);
  await crawl((await sessionCookie(unnamed)).header, ['/account/name']);
  for (const member of [admin, ann, bob, guest, banned]) await crawl((await sessionCookie(member)).header, everywhere);

  expect(Object.fromEntries(faults)).toEqual({});
  expect(ROUTES.filter((route) => !shown.has(route))).toEqual([]);
  expect(refusals).toBeGreaterThan(20);
});
