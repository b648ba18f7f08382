// Pages are finished by changing the text that Next makes. These tests fail if a new version of Next makes other text.
import { createHash } from 'node:crypto';
import { JSDOM, VirtualConsole } from 'jsdom';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { BACKGROUND_HEADER } from '@/lib/core/browser-protocol';
import { loadForm } from '@/test/forms';
import { seedComment, seedPost, setSettings } from '@/test/seed';
import { sessionCookie, startServer, type Server } from '@/test/server';
import { addMember, discardSite, openEmptySite, siteEnvironment } from '@/test/site';
import { finishDocument } from './document';

/** What the patterns look for, as someone's text. */
const LOOKALIKE = '<script>a</script> <div id="thread"> </head> <link rel="stylesheet" $& $1';

let server: Server, cookie: string, post: number, comment: number;

beforeAll(async () => {
  await openEmptySite();
  server = await startServer(siteEnvironment());
  await setSettings({ embedOrigins: ['https://blog.example.com'] });
  const admin = await addMember('Boss', 'admin');
  cookie = (await sessionCookie(admin)).header;
  const article = { url: 'https://blog.example.com/a', urlKey: 'blog.example.com/a' };
  post = await seedPost(admin, { title: LOOKALIKE, ...article });
  comment = await seedComment(post, null, admin, `Only once \`${LOOKALIKE}\``);
});

afterAll(async () => {
  await server.stop();
  await discardSite();
});

async function load(path: string, headers = {}) {
  const response = await fetch(server.url + path, { headers });
  const html = await response.text();
  return { response, html, document: new JSDOM(html, { virtualConsole: new VirtualConsole() }).window.document };
}

const threadPaths = () => [`/posts/${post}`, `/comments/${comment}`, '/embed?url=https://blog.example.com/a'];

test('no page has Next’s runtime or payload, or a part that waits for a script to show it', async () => {
  const others = ['/', '/login', '/search?q=once', '/nowhere', '/admin', '/account', `/comments/${comment}/edit`];
  for (const path of [...threadPaths(), ...others]) {
    for (const headers of [{}, { cookie }, { cookie, rsc: '1' }]) {
      const { response, html, document } = await load(path, headers);
      const scripts = [...document.scripts].map((script) => script.src.replace(/-\w+\.js$/, '') || 'inline');
      expect(scripts, path).toEqual(path.startsWith('/embed') ? ['inline', '/scripts/main'] : ['/scripts/main']);
      expect(`${html} ${response.headers.get('link')}`, path).not.toMatch(/__next_f|_next\/[^"]*\.js|id="[SB]:/);
      expect(document.querySelector('head > title')?.textContent, path).toBeTruthy();
      expect(document.querySelector('main')?.textContent, path).toBeTruthy();
    }
  }
});

test('an embed carries the styles of a thread, and not those of the masthead', async () => {
  const css = (await load(threadPaths()[2])).document.querySelector('style').textContent;
  expect([css.includes('.tabs a{'), css.includes('.brand img{')]).toEqual([true, false]);
  expect(css.split('{')).toHaveLength(css.split('}').length);
});

test('the comments are put in once, and text that looks like the page’s own markup stays as it was written', async () => {
  for (const path of threadPaths()) {
    const { document } = await load(path);
    expect(document.body.innerHTML.match(/Only once/g)).toHaveLength(1);
    expect(document.querySelector('#thread > .c code').textContent).toBe(LOOKALIKE);
    if (!path.startsWith('/embed')) expect(document.querySelector('h1').textContent).toBe(LOOKALIKE);
  }
});

test('the embed carries its styles and the frame’s script, and its policy allows just those', async () => {
  const { response, document } = await load(threadPaths().at(-1));
  expect(document.querySelector('link[rel=stylesheet], link[as=style]')).toBeNull();
  expect(document.querySelector('style').textContent).toContain('#thread');
  for (const tag of ['style', 'script']) {
    const hash = createHash('sha256').update(document.querySelector(tag).textContent).digest('base64');
    expect(response.headers.get('content-security-policy')).toContain(`${tag}-src 'self' 'sha256-${hash}';`);
  }
});

test('a page that has comments and no place for them fails', () => {
  expect(() => finishDocument('<head></head>', '', [Buffer.from('<article>')])).toThrow('no place');
});

test('a form that is sent in the background reaches its action, and is answered without a page', async () => {
  const send = await loadForm(`${server.url}/comments/${comment}/reply`, 'body', cookie);
  const answerTo = async (values) => (await send(values, { [BACKGROUND_HEADER]: '1' })).json();
  expect(await answerTo({ body: ' ' })).toMatchObject({ messageHtml: expect.stringContaining('role="alert"') });
  expect(await answerTo({ body: '*a*', preview: '1' })).toMatchObject({ previewHtml: expect.stringContaining('<em>') });
  expect(await answerTo({ body: 'Sent' })).toEqual({ location: expect.stringMatching(/^\/posts\/.*#c\d+$/) });
});

test('a script is kept for good under a name that changes with it, and the editor’s is apart', async () => {
  const { document } = await load(`/posts/${post}`);
  const main = await fetch(server.url + document.scripts[0].src);
  expect(main.headers.get('cache-control')).toContain('immutable');
  const [editor] = /editor-\w+\.js/.exec(await main.text());
  expect((await fetch(`${server.url}/scripts/${editor}`)).headers.get('content-type')).toBe(
    'text/javascript; charset=utf-8',
  );
  expect((await fetch(`${server.url}/scripts/main-0123456789.js`)).status).toBe(404);
});
