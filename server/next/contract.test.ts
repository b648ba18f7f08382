// The contract with Next: every undocumented detail that this folder relies on, checked against the real build.
// If an upgrade of Next fails a test here, adapt the code beside it.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { decodeHTML } from 'entities';
import { JSDOM, VirtualConsole } from 'jsdom';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { createApiToken } from '@/lib/auth/api-tokens';
import { postComment } from '@/lib/comments/reply';
import { BACKGROUND_HEADER } from '@/lib/core/browser-protocol';
import { createPost } from '@/lib/posts/write';
import { freePort } from '@/scripts/free-port.mjs';
import { apiCaller } from '@/test/crowd';
import { formIn, loadForm } from '@/test/forms';
import { picture, uploaded } from '@/test/images';
import { cheapPasswordHash } from '@/test/passwords';
import { rowOf, seedComment, seedPost, setSettings } from '@/test/seed';
import { sessionCookie, startServer, type Server } from '@/test/server';
import { addMember, discardSite, ok, openEmptySite, siteEnvironment } from '@/test/site';
import { finishDocument } from './document';
import { ACTION_ARGUMENTS } from './protocol';

/** User text that looks like the markup that document.ts matches. */
const LOOKALIKE = '<script>a</script> <div id="thread"> </head> <link rel="stylesheet" $& $1';

/** What `curl --http2` sends. */
const H2C = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': 'AAMAAABkAAQCAAAAAAIAAAAA' };

async function sendRaw(url: string, options: object, body?: string) {
  const sent = request(url, { ...options, method: body ? 'POST' : 'GET', signal: AbortSignal.timeout(30_000) });
  const [response] = await once(sent.end(body), 'response');
  return { status: response.statusCode, body: await text(response), isReused: sent.reusedSocket };
}

describe('at the root', () => {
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
    // esbuild would pass it on to browsers that lack it. base.css says what to write instead.
    expect(css).not.toContain('light-dark(');
    expect(css.split('{')).toHaveLength(css.split('}').length);
  });

  test('the comments are put in once, and text that looks like the page’s own markup stays as it was written', async () => {
    for (const path of threadPaths()) {
      const { document } = await load(path);
      expect(document.body.innerHTML.match(/Only once/g)).toHaveLength(1);
      expect(document.querySelector('#thread > .c code').textContent).toBe(LOOKALIKE);
      if (path.startsWith('/embed')) continue;
      expect(document.querySelector('h1').textContent).toBe(LOOKALIKE);
      expect(document.querySelector('head > [property="og:title"]').content).toContain(LOOKALIKE);
    }
  });

  test('a cached part is what would have been rendered, but for each member’s own draft key and state', async () => {
    const other = await addMember('Other');
    const theirs = (await sessionCookie(other)).header;
    const path = `/posts/${await seedPost()}`;
    await seedComment(Number(path.split('/').at(-1)), null, 'A', '<page-part data-key="x">a</page-part>');
    const formsOf = ({ document }) =>
      [...document.querySelectorAll('form, template, .toolbar')].map(({ outerHTML }) => outerHTML).join();
    const [first, again] = [await load(path, { cookie: theirs }), await load(path, { cookie: theirs })];
    expect([formsOf(again), again.html.includes('<page-part')]).toEqual([formsOf(first), false]);
    expect(again.document.querySelector('#thread').textContent).toContain('<page-part data-key="x">a</page-part>');

    const third = await addMember('Third');
    const drafts = (await load(path, { cookie: (await sessionCookie(third)).header })).html.match(/draft:\d+:/g);
    expect(drafts).toEqual(Array(3).fill(`draft:${third.id}:`));
    await (
      await loadForm(server.url + path, 'mode', theirs)
    )({ mode: 'follow' });
    expect((await load(path, { cookie: theirs })).html).toContain('Unfollow thread');
    // A form from the cache shows its refusal, and that is not cached.
    await load(`${path}/reply`, { cookie: theirs });
    const send = await loadForm(`${server.url}${path}/reply`, 'body', theirs);
    expect(await (await send({ body: 'Only mine', preview: '1' })).text()).toContain('Only mine</textarea>');
    expect((await load(`${path}/reply`, { cookie: theirs })).html).not.toContain('Only mine');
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
    expect(() => finishDocument('<head></head>', { scriptTags: '', comments: [Buffer.from('<article>')] })).toThrow(
      'no place',
    );
  });

  test('a form that is sent in the background reaches its action, and is answered without a page', async () => {
    const send = await loadForm(`${server.url}/comments/${comment}/reply`, 'body', cookie);
    const answerTo = async (values) => (await send(values, { [BACKGROUND_HEADER]: '1' })).json();
    expect(await answerTo({ body: ' ' })).toMatchObject({ messageHtml: expect.stringContaining('role="alert"') });
    expect(await answerTo({ body: '*a*', preview: '1' })).toMatchObject({
      previewHtml: expect.stringContaining('<em>'),
    });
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

  test('the fields that React adds to a form begin with $ACTION, and are not among the values that a refused form shows again', async () => {
    const { fields } = formIn((await load('/login')).html, 'email');
    const ownFields = ['email', 'password', 'next'];
    const added = [...fields.keys()].filter((name) => !ownFields.includes(name));
    expect(added.length).toBeGreaterThan(0);
    // components/form/respond.tsx relies on this prefix too.
    for (const name of added)
      expect([name, ACTION_ARGUMENTS.test(name)]).toEqual([expect.stringMatching(/^\$ACTION/), true]);
    const send = await loadForm(`${server.url}/login`, 'email');
    const html = await (await send({ email: 'nobody@example.com', password: 'a wrong password' })).text();
    const again = formIn(html, 'email').fields;
    expect(again.get('email')).toBe('nobody@example.com');
    expect([...again.values()].join()).not.toContain('$ACTION');
  });

  /** Calls an action as Next's own client does, in a page that an earlier release served. */
  function callAction(id: string, values: Record<string, string> = {}) {
    const body = new FormData();
    for (const [name, value] of Object.entries(values)) body.append(`_1_${name}`, value);
    body.append('0', '[{},"$K1"]');
    const headers = { cookie, origin: server.url, 'next-action': id };
    return fetch(`${server.url}/posts/new`, { method: 'POST', body, headers, redirect: 'manual' });
  }

  test('Next’s own client is told which page shows the result of its action', async () => {
    const { fields } = formIn((await load('/posts/new', { cookie })).html, 'title');
    const [, id] = /"id":"(\w+)"/.exec([...fields.values()].join());
    const response = await callAction(id, { title: 'From an old page', body: 'Text' });
    expect(await response.text()).toMatch(/"goTo":"\/posts\/\d+"/);
  });

  test('an action that this build lacks is answered with advice', async () => {
    const send = await loadForm(`${server.url}/login`, 'email');
    const { fields } = formIn((await load('/login')).html, 'email');
    const [name, reference] = [...fields].find(([, value]) => String(value).includes('"id"'));
    const unknown = `60${'0'.repeat(40)}`;
    const fromForm = await send({ [name]: String(reference).replace(/(?<="id":")\w+/, unknown) });
    for (const response of [fromForm, await callAction(unknown)]) {
      expect([response.status, await response.text()]).toEqual([500, expect.stringContaining('before an upgrade')]);
    }
  });

  const NESTED = JSON.stringify([{}, Array(100_000).fill({})]);

  test.each([
    ['a megabyte in a short field', { email: '<'.repeat(1_000_000) }],
    ['thousands of fields', Object.fromEntries(Array.from({ length: 3_000 }, (_, index) => [`f${index}`, 'x']))],
    ['arguments of a hundred thousand objects', { '$ACTION_9:1': NESTED }],
  ])('a form with %s is refused before it is handed on, and is not sent back', async (_name, fields) => {
    const response = await (await loadForm(`${server.url}/login`, 'password'))(fields);
    expect([response.status, (await response.text()).length < 2_000]).toEqual([413, true]);
  });

  test.each([
    ['/login', { 'next-action': '0'.repeat(42) }],
    ['/api/v1/posts', { 'content-type': 'multipart/form-data; boundary=x' }],
  ])('JSON of a hundred thousand objects to %s is not parsed', async (path, headers) => {
    expect((await fetch(server.url + path, { method: 'POST', body: NESTED, headers })).status).toBe(413);
  });

  test('a post of the maximum size passes whatever its characters, and a far longer one is given back', async () => {
    const send = await loadForm(`${server.url}/posts/new`, 'title', cookie);
    for (const unit of ['🙂', '{,"']) {
      const body = unit.repeat(500_000 / [...unit].length);
      expect((await send({ title: unit, body })).status).toBe(303);
    }
    const response = await send({ title: 'Too long', body: `${'word '.repeat(400_000)}end` });
    expect([response.status, await response.text()]).toEqual([413, expect.stringContaining('word end</textarea>')]);
  });

  test('a path with a slash too many is redirected, but never to another host, and Next’s own routes are unknown', async () => {
    const answerTo = async (path: string) => {
      const [response] = await once(request(server.url, { path }).end(), 'response');
      return response.resume().headers.location ?? response.statusCode;
    };
    const paths = ['/about/?a=1', '//example.com//a', '/\\example.com', '/api/v1/posts/'];
    const unknown = ['/_not-found', '/_global-error', '/_next/static/../../package.json', '/_next/image?url=/icon.svg'];
    expect(await Promise.all([...paths, ...unknown].map(answerTo))).toEqual([
      ...['/about?a=1', '/example.com/a', '/example.com', '/api/v1/posts'],
      ...unknown.map(() => 404),
    ]);
  });

  test('a client cannot choose a route’s parameters or cookies with what Next’s own router would pass', async () => {
    const headers = { 'x-matched-path': '/about', 'x-middleware-set-cookie': `${cookie}; Path=/` };
    const { document } = await load(`/posts/${post}?after=1&nxtPid=1`, headers);
    expect([document.querySelector('h1').textContent, document.querySelector('a[href="/inbox"]')]).toEqual([
      LOOKALIKE,
      null,
    ]);
  });

  test('the stylesheet and the public files are served with their types', async () => {
    const stylesheet = (await load('/')).document.querySelector('link[rel=stylesheet]').href;
    const typeOf = async (path: string) => (await fetch(server.url + path)).headers.get('content-type').split(';')[0];
    expect(await Promise.all([stylesheet, '/icon.svg', '/count.js'].map(typeOf))).toEqual([
      'text/css',
      'image/svg+xml',
      'text/javascript',
    ]);
  });

  test('a URL with a broken percent-escape is an unknown page', async () => {
    for (const path of ['/posts/%E0', '/comments/%', '/members/%E0/feed', '/api/v1/posts/%E0'])
      expect((await fetch(server.url + path)).status, path).toBe(404);
  });

  test('an Upgrade header is ignored on GET and POST, and its connection does not hold up a shutdown', async () => {
    const server = await startServer(siteEnvironment());
    onTestFinished(async () => void (await server.stop('SIGKILL')));
    const token = ok(await createApiToken(await addMember('Bob'), 'tests'));
    const options = { agent: new Agent({ keepAlive: true }), headers: { ...H2C, authorization: `Bearer ${token}` } };
    // Next starts to listen for upgrades at its first request.
    await fetch(`${server.url}/login`);
    expect(await sendRaw(`${server.url}/posts/1`, options)).toMatchObject({ status: 200 });
    const body = 'word '.repeat(40_000).trim();
    const posted = await sendRaw(`${server.url}/api/v1/posts`, options, JSON.stringify({ title: 'Sent whole', body }));
    expect([posted.status, posted.isReused, JSON.parse(posted.body).body === body]).toEqual([201, true, true]);
    // A shutdown that has to be forced exits with 1.
    expect(await server.stop()).toBe(0);
  });
});

// e2e/site/behind-a-proxy.spec.ts has the same in a browser, behind nginx.
describe('under a base path', () => {
  /** Also the name of one of the site's own sections. */
  const BASE = '/comments';
  const PASSWORD = 'a sample password';
  let server: Server, site: string, ann, image, token: string;

  beforeAll(async () => {
    // The texts are written while the site is at the root.
    await openEmptySite();
    ann = await addMember('Ann', 'admin', { passwordHash: cheapPasswordHash(PASSWORD) });
    [image, token] = [await uploaded(ann), ok(await createApiToken(ann, 'tests', PASSWORD, 'a'))];
    const body = `@Ann ${image.markdown} [ours](/posts/1) [beside](/about)`;
    const postId = ok(await createPost(ann, { title: 'Beans', body, tags: 'beans' }));
    ok(await postComment(ann, { postId, body }));
    await setSettings({
      footerLinks: ['Privacy /posts/1'],
      customCss: 'p {}',
      embedOrigins: ['https://blog.example'],
      rules: body,
    });
    const PORT = String(await freePort());
    site = `http://127.0.0.1:${PORT}${BASE}`;
    server = await startServer({ ...siteEnvironment(), PORT, THICKET_URL: `${site}/` });
  });
  afterAll(async () => {
    await server.stop();
    await discardSite();
  });

  const get = (url: string, headers = {}) => fetch(url, { headers, redirect: 'manual' });

  test.each(['signed out', 'an admin'])(
    'all that a page leads to or loads is under the path, and is there, for %s',
    async (who) => {
      const cookie = who === 'an admin' ? (await sessionCookie(ann)).header : '';
      const queue = new Set([
        `${site}/`,
        `${site}/embed?url=https://blog.example/a`,
        `${site}/sitemap.xml`,
        `${site}/nowhere/`,
      ]);
      const [outside, failed] = [new Set(), new Set()];
      for (const url of queue) {
        const response = await get(url, { cookie });
        const text = await response.text();
        if (response.status >= 400) failed.add(url);
        const inText = /html|xml/.test(response.headers.get('content-type'))
          ? text.matchAll(/(?:(?<!data-base|href\$)="|<loc>|<id>)((?:\/|http:\/\/127)[^"<#]*)/g)
          : [];
        const links = [...inText].map(([, link]) => decodeHTML(link)).concat(response.headers.get('location') ?? []);
        for (const { href, pathname, searchParams } of links.map((link) => new URL(link, url))) {
          if (!href.startsWith(`${site}/`)) outside.add(pathname);
          // These take only a post or stay open, and `next` would lead on without end.
          else if (!/\/(live|update|images|session|upload)$/.test(pathname) && !searchParams.has('next'))
            queue.add(href);
        }
      }
      expect([[...outside], [...failed]]).toEqual([['/about'], [`${site}/nowhere`]]);
      expect([...queue]).toEqual(
        expect.arrayContaining([site + image.path, `${site}/members/1`, expect.stringContaining('/_next/static/')]),
      );
      expect(queue.size).toBeGreaterThan(cookie ? 60 : 20);
    },
  );

  test('the path without its slash leads in, anything outside says why not, and the health check is at the root too', async () => {
    expect((await get(`${site}?sort=top`)).headers.get('location')).toBe(`${BASE}/?sort=top`);
    for (const path of ['/', '/posts/1', `${BASE}more/`]) {
      const response = await get(server.url + path);
      expect([response.status, await response.text()]).toEqual([404, expect.stringContaining('THICKET_URL')]);
    }
    for (const url of [server.url, site]) expect((await get(`${url}/healthz`)).status).toBe(200);
  });

  test('cookies keep to the path and win over those of the root, and signing in leads nowhere outside', async () => {
    const send = await loadForm(`${site}/login`, 'email');
    const { headers } = await send({ email: 'ann@example.com', password: PASSWORD, next: '/elsewhere' });
    const cookies = headers.getSetCookie();
    expect([headers.get('location'), [...new Set(cookies.map((cookie) => /Path=([^;]*)/.exec(cookie)[1]))]]).toEqual([
      `${BASE}/`,
      [BASE],
    ]);
    const own = cookies.find((cookie) => cookie.startsWith('thicket.session')).split(';')[0];
    expect((await get(`${site}/account`, { cookie: `${own}; thicket.session=of-the-root` })).status).toBe(200);
  });

  test('the API gives URLs and HTML with the path, and what it stores has none', async () => {
    const call = apiCaller(site, token);
    const headers = { authorization: `Bearer ${token}` };
    const upload = await (
      await fetch(`${site}/api/v1/images`, { method: 'POST', headers, body: await picture().png().toBuffer() })
    ).json();
    const { json } = await call('POST', '/posts/1/comments', { body: `@Ann ${upload.markdown}` });
    expect(json.html).toContain(`src="${new URL(upload.url).pathname}"`);
    expect([upload.url, json.html]).toEqual([
      expect.stringContaining(`${site}/images/`),
      expect.stringContaining(`href="${BASE}/members/1"`),
    ]);
    expect(JSON.stringify(await rowOf(json.id))).not.toContain(BASE);
    expect((await call('GET', '/openapi.json')).json.servers).toMatchObject([{ url: `${site}/api/v1` }]);
  });
});
