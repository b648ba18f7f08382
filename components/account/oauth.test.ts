// Whole sign-ins, through the real server.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { reader } from '@/db/engine/connection';
import { countMembers, findMember } from '@/db/queries/accounts/members';
import { outbox } from '@/db/schema';
import { freePort } from '@/scripts/free-port.mjs';
import { CLIENT, startOAuthServer, type Script } from '@/test/oauth-server';
import { setSettings } from '@/test/seed';
import { startServer, type Server } from '@/test/server';
import { addMember, discardSite, openEmptySite, siteEnvironment } from '@/test/site';

let providers: Awaited<ReturnType<typeof startOAuthServer>>, server: Server;
let subjects = 1000;

beforeAll(async () => {
  await openEmptySite();
  await setSettings({ signUpsPerHour: 1000 });
  providers = await startOAuthServer();
  // No mail server listens there, so mail stays in the outbox.
  const SMTP_URL = `smtp://127.0.0.1:${await freePort()}`;
  server = await startServer({ ...siteEnvironment(), ...providers.environment, SMTP_URL });
});

afterAll(async () => {
  await server.stop();
  providers.stop();
  await discardSite();
});

/** Returns the page that it ends on, the member if one is signed in, and what was logged about signing in. */
async function signIn(provider: string, script: Script, subject = String(++subjects), browser = {}) {
  const logStart = server.output.stderr.length;
  const page = await providers.signIn(`${server.url}/login/${provider}?next=/drafts`, subject, script, browser);
  const account = await (await fetch(`${server.url}/account`, { headers: { cookie: page.cookie } })).text();
  const member = await findMember(reader(), Number(/href="\/members\/(\d+)"/.exec(account)?.[1] ?? 0));
  // The server logs in order, so once this request appears, all earlier lines have too.
  await fetch(`${server.url}/end-of-sign-in`, { method: 'POST' });
  await expect.poll(() => server.output.stderr.slice(logStart)).toContain('/end-of-sign-in');
  const lines = server.output.stderr.slice(logStart).split('\n');
  return { ...page, member, logged: lines.filter((line) => /"msg":"[^"]*sign-in/.test(line)) };
}

const primary = (email: string, verified = true) => [
  { email: 'old@example.com', primary: false, verified: true },
  { email, primary: true, verified },
];

const PERSON = { name: 'Private Person', email: 'private@example.com' };
const QUOTING = { error: 'invalid_grant', error_description: `No such user: ${PERSON.email}` };

test.each([
  ['oidc', 'a wrong client secret', { secret: 'another' }, /invalid_client.*THICKET_OIDC_CLIENT_SECRET/],
  ['google', 'a wrong client secret', { secret: 'another' }, /invalid_client.*THICKET_GOOGLE_CLIENT_SECRET/],
  ['github', 'a wrong client secret', { secret: 'another' }, /incorrect_client_c.*THICKET_GITHUB_CLIENT_SECRET/],
  ['oidc', 'a refused code', { fault: ['/token', 400, QUOTING] }, /token answered 400 invalid_grant/],
  ['oidc', 'a missing discovery document', { fault: ['configuration', 404] }, /configuration answered 404/],
  ['oidc', 'a page in place of JSON', { fault: ['configuration', 200] }, /configuration did not answer with JSON/],
  ['oidc', 'no userinfo endpoint', { metadata: { userinfo_endpoint: undefined } }, /has no userinfo_endpoint/],
  ['oidc', 'a failing userinfo endpoint', { fault: ['/userinfo', 500] }, /userinfo answered 500/],
  ['google', 'a dropped connection', { fault: ['/token', 0] }, /token could not be reached: UND_ERR_SOCKET/],
  ['github', 'a failing API', { fault: ['/user', 502] }, /api.github.com\/user answered 502/],
  ['oidc', 'an expired ID token', { claims: { ...PERSON, exp: 1 } }, /exp.*clock/],
  ['oidc', 'another issuer’s ID token', { claims: { ...PERSON, iss: 'https://other.example' } }, /other\.example/],
  ['oidc', 'an error from the consent page', { error: 'invalid_scope' }, /invalid_scope/],
])('with %s and %s, one log line names the cause and no person', async (provider, _cause, script, cause) => {
  const { path, query, html, member, logged } = await signIn(provider, { claims: PERSON, ...script });
  expect(logged).toEqual([expect.stringMatching(cause)]);
  expect(JSON.parse(logged[0]).provider).toBe(provider);
  expect(logged[0]).not.toMatch(new RegExp(`private|an-access-token|a-code|${CLIENT.secret}`, 'i'));
  expect([path, query.get('next'), member]).toEqual(['/login', '/drafts', undefined]);
  expect(html).toContain('role="alert"');
});

test('a return without the cookies of the start is logged as that', async () => {
  const { logged } = await signIn('oidc', {}, undefined, { keepsCookies: false });
  expect(logged).toEqual([expect.stringMatching(/cookie.*THICKET_URL/)]);
});

test('an issuer that differs by a slash is logged with both values', async () => {
  const { logged } = await signIn('oidc', { metadata: { issuer: `${providers.issuer}/` } });
  expect(logged).toHaveLength(1);
  for (const words of ['THICKET_OIDC_ISSUER', `“${providers.issuer}”`, `“${providers.issuer}/”`]) {
    expect(logged[0]).toContain(words);
  }
});

test('behind a proxy that rewrites Host, nobody is sent to a provider, and the page and the log name THICKET_URL', async () => {
  const headers = { referer: 'https://forum.example.com/login', 'sec-fetch-site': 'same-origin' };
  const { html, member, logged } = await signIn('oidc', {}, undefined, { headers });
  expect([member, logged]).toEqual([undefined, [expect.stringContaining('THICKET_URL')]]);
  expect(html).toMatch(/role="alert">[^<]*THICKET_URL/);
});

test.each(['client_secret_basic', 'client_secret_post'])('a server that takes only %s gets it', async (method) => {
  const metadata = { token_endpoint_auth_methods_supported: [method] };
  const { path, member } = await signIn('oidc', { metadata, claims: { name: method } });
  expect([path, member?.name]).toEqual(['/drafts', method]);
});

test('the claims of the ID token and of userinfo are merged', async () => {
  const claims = { name: 'From Token', email: 'token@example.com', email_verified: true };
  expect((await signIn('oidc', { claims, userinfo: { name: null } })).member).toMatchObject({
    name: 'From Token',
    email: 'token@example.com',
    verifiedAt: expect.any(Number),
  });
  const other = await signIn('oidc', { claims, userinfo: { email: 'userinfo@example.com' } });
  expect(other.member).toMatchObject({ email: 'userinfo@example.com', verifiedAt: null });
});

test.each([
  [undefined, false],
  [false, false],
  ['false', false],
  [true, true],
  ['true', true],
])(
  'with email_verified %j the email address is kept, and needs no mail to verify it: %s',
  async (claim, isVerified) => {
    const email = `person${subjects}@example.com`;
    const { member } = await signIn('oidc', { claims: { email, email_verified: claim } });
    const mails = (await reader().select().from(outbox)).filter(({ recipient }) => recipient === email);
    expect([member.email, member.verifiedAt !== null]).toEqual([email, isVerified]);
    expect(mails).toMatchObject(isVerified ? [] : [{ text: expect.stringContaining('/verify?token=') }]);
  },
);

test.each([
  ['oidc', { name: 'shy@example.com', nickname: 'shy' }],
  ['oidc', { preferred_username: 'shy@example.com' }],
  ['google', { name: 'shy@example.com' }],
  ['github', { name: 'shy@example.com' }],
  ['oidc', {}],
])('%s with the claims %j gives no name, so the member is asked for one', async (provider, claims) => {
  const { path, query, member } = await signIn(provider, { claims });
  expect([path, query.get('next')]).toEqual(['/account/name', '/drafts']);
  expect(member.name).toMatch(/^Member( \d+)?$/);
});

test.each([
  ['ann@gmail.com', {}, true],
  ['ann@workspace.example', { hd: 'workspace.example' }, true],
  ['ann@elsewhere.example', {}, false],
  ['ann@notgmail.com', {}, false],
  ['bob@workspace.example', { hd: 'workspace.example', email_verified: false }, false],
])('Google’s %s with %j joins the member who has that email address: %s', async (email, claims, joins) => {
  const holder = await addMember(`Holder ${subjects}`, 'member', { email, verifiedAt: 1 });
  const { member, logged } = await signIn('google', { claims: { email, email_verified: true, ...claims } });
  expect(member?.id).toBe(joins ? holder.id : undefined);
  expect(logged).toEqual(joins ? [] : [expect.stringContaining('already has that email address')]);
});

test.each([true, false])(
  'GitHub’s primary email address counts, and is verified only if GitHub says %s',
  async (says) => {
    const email = `primary-${says}@example.com`;
    const claims = { login: `octo-${says}`, email: 'public@example.com' };
    const { member } = await signIn('github', { claims, emails: primary(email, says) });
    expect([member.name, member.email, member.verifiedAt !== null]).toEqual([`octo-${says}`, email, says]);
  },
);

test.each([
  [503, { message: 'Service Unavailable' }],
  [502, '<h1>Bad gateway</h1>'],
  [403, { message: 'API rate limit exceeded for user ID 1.' }],
  [0, ''],
])(
  'while GitHub’s list of email addresses answers %i, only a new identity fails, and may try again',
  async (status, body) => {
    const [subject, email] = [String(++subjects), `outage${status}@example.com`];
    const holder = await addMember(`Holder ${status}`, 'member', { email, verifiedAt: 1 });
    const [members, outage] = [await countMembers(reader()), { fault: ['/user/emails', status, body] }];
    const failed = await signIn('github', outage, subject);
    expect([failed.member, await countMembers(reader())]).toEqual([undefined, members]);
    expect(failed.logged).toEqual([expect.stringContaining('api.github.com/user/emails')]);
    expect(failed.html).toContain('Try again');
    expect((await signIn('github', { emails: primary(email) }, subject)).member?.id).toBe(holder.id);
    expect((await signIn('github', outage, subject)).member?.id).toBe(holder.id);
  },
);

test('a GitHub App that may not read email addresses signs people up without one', async () => {
  const fault = ['/user/emails', 403, { message: 'Resource not accessible by integration' }];
  expect((await signIn('github', { fault })).member).toMatchObject({ email: null });
});

test('next-auth’s own endpoints refuse a body that no form of theirs sends', async () => {
  const body = new URLSearchParams({ password: 'x'.repeat(1_000_000) });
  const response = await fetch(`${server.url}/api/auth/callback/credentials`, { method: 'POST', body });
  expect(response.status).toBe(413);
});
