// Which language the real server answers in.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { createApiToken } from '@/lib/auth/api-tokens';
import { choosePreferences } from '@/lib/accounts/preferences';
import { commentOnArticle } from '@/lib/embed/page';
import { currentLanguage } from '@/lib/core/language/translate';
import { changeSettings } from '@/lib/site/change-settings';
import { apiCaller } from '@/test/crowd';
import { loadForm } from '@/test/forms';
import { BUSH, seedMany, seedPost, setSettings } from '@/test/seed';
import { sessionCookie, startServer, type Server } from '@/test/server';
import {
  addMember,
  discardSite,
  justSignedIn,
  ok,
  openEmptySite,
  refusal,
  reloaded,
  siteEnvironment,
} from '@/test/site';
import { cacheable } from '../cache/cacheable';
import { RequestQueue } from '../load/request-queue';
import { PageCache } from '../cache/page-cache';

const BLOG = 'https://blog.example.com';
const ARTICLE = `url=${encodeURIComponent(`${BLOG}/sample`)}`;

let server: Server, admin, thread: string;

beforeAll(async () => {
  await openEmptySite();
  admin = await addMember('Boss', 'admin');
  await setSettings({ embedOrigins: [BLOG] });
  ok(await commentOnArticle(admin, { url: `${BLOG}/sample`, key: '', title: 'A sample' }, { body: 'A sample.' }));
  const post = await seedPost();
  await seedMany(post, 1500, BUSH);
  thread = `/posts/${post}`;
  server = await startServer(siteEnvironment());
});

afterAll(async () => {
  await server.stop();
  await discardSite();
});

beforeEach(() => speak('en'));

const speak = async (language: string) => ok(await changeSettings(admin, { language }));
const get = (path: string, headers = {}) => fetch(server.url + path, { headers });
const text = async (path: string, headers = {}) => (await get(path, headers)).text();
const languageOf = async (path: string, headers = {}) => /<html lang="([^"]*)"/.exec(await text(path, headers))[1];
const accepting = (languages: string) => ({ 'accept-language': languages });

let members = 0;
async function memberWith(language: string | null) {
  const member = await addMember(`Member ${++members}`);
  ok(await choosePreferences(member, { language }));
  return { member, cookie: (await sessionCookie(member)).header };
}

test('a site speaks its own language to every browser, from the moment that it is changed', async () => {
  expect(await languageOf(thread, accepting('ja'))).toBe('en');
  await speak('ar');
  for (const path of [thread, '/', '/login', '/nothing-here']) {
    const response = await get(path, accepting('ja'));
    expect(await response.text(), path).toContain('<html lang="ar" dir="rtl"');
    expect(response.headers.get('vary')).not.toContain('accept-language');
  }
});

test('under auto it follows the browser, says so in Vary, and mixes nothing', async () => {
  await speak('auto');
  const { cookie } = await memberWith(null);
  const counts = { de: /\d Antworten/, ja: /\d件の返信/, en: /\d replies/ };
  for (const headers of [{}, { cookie }, {}, { cookie }]) {
    await Promise.all(
      Object.keys(counts).map(async (language) => {
        const response = await get(thread, { ...headers, ...accepting(`nl, ${language};q=0.5`) });
        const page = await response.text();
        expect(Object.keys(counts).filter((other) => counts[other].test(page))).toEqual([language]);
        expect(response.headers.get('vary')).toContain('accept-language');
      }),
    );
  }
  const etag = (await get(thread, accepting('de'))).headers.get('etag');
  const revalidated = async (language: string) =>
    (await get(thread, { ...accepting(language), 'if-none-match': etag })).status;
  expect([await revalidated('de'), await revalidated('fr')]).toEqual([304, 200]);
});

test('made-up languages make no new entries in the cache', async () => {
  await speak('auto');
  const render = vi.fn(async () => ({ status: 200, headers: {}, body: Buffer.from(currentLanguage()) }));
  const cache = new PageCache(render, new RequestQueue(2));
  const front = createServer((request, response) => cache.serve(request, response, cacheable(request)));
  onTestFinished(() => front.close().closeAllConnections());
  await once(front.listen(0, '127.0.0.1'), 'listening');
  const ask = async (path: string, headers: object) =>
    (await fetch(`http://127.0.0.1:${front.address().port}${path}`, { headers })).text();
  for (let index = 0; index < 50; index++) {
    expect(await ask(thread, { ...accepting(`x${index}, q${index}`), 'thicket-language': `y${index}` })).toBe('en');
    expect(await ask(thread, accepting(`de-x-${index}`))).toBe('de');
    expect(await ask(`/embed?${ARTICLE}&lang=z${index}&pagelang=fr-x-${index}`, {})).toBe('fr');
  }
  expect(render).toHaveBeenCalledTimes(3);
});

test('a member’s choice wins over the site, the browser and an embed, and is theirs alone', async () => {
  const [{ cookie }, other] = [await memberWith('ru'), await memberWith(null)];
  for (const site of ['de', 'auto']) {
    await speak(site);
    for (const path of [thread, '/account', `/embed?${ARTICLE}&lang=es`])
      expect(await languageOf(path, { cookie, ...accepting('de') }), path).toBe('ru');
    expect(await languageOf(thread, { cookie: other.cookie, ...accepting('de') })).toBe('de');
    expect(await languageOf(thread, accepting('de'))).toBe('de');
  }
});

test('a member chooses a language in a form, and goes back to the site’s', async () => {
  const { cookie } = await memberWith(null);
  const send = await loadForm(`${server.url}/account/reading`, 'language', cookie);
  await send({ language: 'pt-BR' });
  expect(await languageOf('/', { cookie })).toBe('pt-BR');
  await send({ language: '' });
  expect(await languageOf('/', { cookie })).toBe('en');
});

test('a language that the site lacks is refused, and only an admin sets the site’s', async () => {
  const { member } = await memberWith('de');
  expect(await choosePreferences(member, { language: 'auto' })).toEqual(refusal('invalid', 'does not have'));
  expect(await choosePreferences(null, { language: 'de' })).toEqual(refusal('signed-out'));
  expect(await changeSettings(admin, { language: 'nl' })).toEqual(refusal('invalid', 'auto, en, ar, de'));
  expect(await changeSettings(member, { language: 'de' })).toEqual(refusal('forbidden'));
  ok(await choosePreferences(member, { theme: 'dark' }));
  expect((await reloaded(member)).language).toBe('de');
});

test('a language whose catalogue has gone leaves the site in English', async () => {
  await setSettings({ language: 'nl' });
  expect(await languageOf('/')).toBe('en');
});

test('an embed follows its own language, and under auto its page’s before the browser’s', async () => {
  const embed = (query: string) => languageOf(`/embed?${ARTICLE}&${query}`, accepting('ru'));
  await speak('de');
  expect([await embed('lang=fr-CA'), await embed('pagelang=ja'), await embed('lang=nl')]).toEqual(['fr', 'de', 'de']);
  expect(await languageOf(`/login?next=${encodeURIComponent('/embed/sign-in?lang=fr')}`)).toBe('fr');
  expect(await languageOf('/?lang=fr')).toBe('de');
  await speak('auto');
  expect([await embed('lang=fr&pagelang=ja'), await embed('lang=&pagelang=ja'), await embed('pagelang=nl')]).toEqual([
    'fr',
    'ja',
    'ru',
  ]);
});

test('an embed’s plain link keeps its language for the first comment', async () => {
  const { cookie } = await memberWith(null);
  const page = await text(`/embed/open?url=${encodeURIComponent(`${BLOG}/undiscussed`)}&lang=fr`);
  const form = /href="(\/embed\/reply[^"]*)"/.exec(page)[1].replaceAll('&amp;', '&');
  expect([await languageOf(form), await languageOf(form, { cookie })]).toEqual(['fr', 'fr']);
});

test('counts, feeds and the embedded scripts are in the language too', async () => {
  const counts = async (query = '') => (await get(`/embed/counts?${ARTICLE}&url=x${query}`)).json();
  expect(await counts()).toEqual({ counts: [1, null], labels: ['1 comment', null] });
  expect((await counts('&lang=de')).labels).toEqual(['1 Kommentar', null]);
  expect(await text('/embed.js')).toContain('"Comments"');
  await speak('de');
  expect(await text('/embed.js')).toContain('"Kommentare"');
  expect(await text(`${thread}/feed`)).toMatch(/<feed xml:lang="de" [^]*Kommentare/);
});

test('a page’s script has no words, and its editor has only its own few', async () => {
  await speak('de');
  const main = await text(/src="(\/scripts\/main[^"]*)"/.exec(await text('/'))[1]);
  const editor = await text(`/scripts/${/editor-[\w.]+\.js/.exec(main)[0]}`);
  expect(editor).toContain('"Fett"');
  expect([main, editor].some((code) => /Kommentare|plural/.test(code))).toBe(false);
  expect((await get('/locales/de.po')).status).toBe(404);
});

test('a refusal is in the person’s language, and the same one from the API in English', async () => {
  await speak('ru');
  const { member, cookie } = await memberWith('ru');
  const page = await (await (await loadForm(server.url + thread, 'body', cookie))({ body: ' ' })).text();
  expect(/role="alert"[^>]*>([^<]+)/.exec(page)[1]).toMatch(/^[А-я .]+$/);
  const token = ok(await createApiToken(justSignedIn(member), 'A sample'));
  const call = apiCaller(server.url, token, { ...accepting('ru'), 'thicket-language': 'ru' });
  expect((await call('POST', `${thread}/comments`, { body: ' ' })).json.detail).toBe('The comment is empty.');
  expect((await call('PATCH', '/me', { language: 'ja' })).json.language).toBe('ja');
  expect((await call('GET', '/me')).json.language).toBe('ja');
});

test('what the server refuses by itself is in the language too', async () => {
  await speak('ar');
  const response = await fetch(server.url + thread, { method: 'POST', headers: { 'sec-fetch-site': 'cross-site' } });
  expect([response.status, await response.text()]).toEqual([
    403,
    expect.stringMatching(/lang="ar" dir="rtl"[^]*<h1>\p{sc=Arabic}/u),
  ]);
});
