// Crawls the real server in the pseudo-language, which has no ASCII letters. Any visible or spoken text that has them
// did not go through `t`.
import { readdirSync } from 'node:fs';
import { JSDOM } from 'jsdom';
import { parse } from 'parse5';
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
const SPOKEN_ATTRIBUTES = ['alt', 'title', 'placeholder', 'aria-label', 'label'];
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

interface Element {
  tag: string;
  attributes: Record<string, string>;
  /** The form that it is in. */
  form?: Element;
}

/** Reads a page's elements and untranslated texts from parse5's tree. Building jsdom's would take ten times as long. */
function readPage(html: string) {
  const [texts, elements]: [string[], Element[]] = [[], []];
  function read(node, form?: Element) {
    if (node.nodeName === '#text') texts.push(node.value);
    if (!node.tagName) return;
    const [tag, attributes] = [node.tagName, Object.fromEntries(node.attrs.map(({ name, value }) => [name, value]))];
    const element = { tag, attributes, form };
    elements.push(element);
    if (attributes.translate === 'no') return;
    texts.push(...SPOKEN_ATTRIBUTES.flatMap((name) => attributes[name] ?? []));
    if (tag === 'meta' && (attributes.name === 'description' || attributes.property?.endsWith('title')))
      texts.push(attributes.content);
    // Code is not translated, and nor is text that says which language it is in.
    if (VERBATIM_TAGS.has(tag) || ('lang' in attributes && tag !== 'html' && tag !== 'body')) return;
    for (const child of node.childNodes) read(child, tag === 'form' ? element : form);
  }
  for (const node of parse(html.replace(/<style[^]*?<\/style>/g, ''), { scriptingEnabled: false }).childNodes)
    read(node);
  const untranslated = texts.filter((text) => /[a-z]{2}/i.test(text.replace(ADDRESS, '').replace(NAMES, '')));
  return { elements, untranslated };
}

const xmlParser = new new JSDOM().window.DOMParser();

/** Where a feed has text for people. Its entries are HTML. */
function feedAsHtml(feed: string): string {
  const document = xmlParser.parseFromString(feed, 'text/xml');
  return Array.from(
    document.querySelectorAll('title, subtitle, name, content'),
    (part) => `<p>${part.textContent}`,
  ).join('');
}

let server, site: string, smtp, receiver, scene;
const [shown, faults] = [new Set<string>(), new Map<string, string>()];
let refusals = 0;

async function inspect(response: Response, where: string): Promise<Element[]> {
  expect(response.status, where).toBeLessThan(500);
  const [text, isFeed] = [await response.text(), response.headers.get('content-type')?.includes('xml')];
  const { elements, untranslated } = readPage(isFeed ? feedAsHtml(text) : text);
  for (const fault of untranslated) faults.set(fault, where);
  return elements;
}

/** Sends a form without what it requires, so that it is refused and changes nothing. */
async function sendEmpty(form: Element, fields: Element[], url: string, cookie: string) {
  const body = new FormData();
  for (const { attributes } of fields)
    if (attributes.type === 'hidden') body.append(attributes.name, attributes.value ?? '');
  const [action, headers] = [new URL(form.attributes.action ?? '', url), { cookie, origin: site }];
  const response = await fetch(action, { method: 'POST', body, headers, redirect: 'manual' });
  if (response.headers.has('location')) return;
  if ((await inspect(response, `POST ${url}`)).some(({ attributes }) => attributes.role === 'alert')) refusals++;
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
    const [elements, route] = [await inspect(response, url), routeOf(new URL(url).pathname)];
    if (response.ok && !elements.some(({ attributes }) => 'data-problem' in attributes)) shown.add(route);
    for (const form of elements) {
      if (form.tag !== 'form' || form.attributes.method?.toLowerCase() !== 'post') continue;
      const fields = elements.filter((element) => element.form === form);
      const required = fields.filter(({ attributes }) => 'required' in attributes);
      const kind = `${route} ${required.map(({ attributes }) => attributes.name)}`;
      if (required.length > 0 && !sent.has(kind) && sent.add(kind)) await sendEmpty(form, fields, url, cookie);
    }
    for (const { tag, attributes } of elements) {
      if ('href' in attributes && (tag === 'a' || attributes.rel === 'alternate'))
        follow(new URL(attributes.href, url));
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
  const { untranslated } = readPage('<p>Ŕéþļý <b>now</b> <code>npm</code><a aria-label="Vote up">');
  expect(untranslated).toEqual(['now', 'Vote up']);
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
