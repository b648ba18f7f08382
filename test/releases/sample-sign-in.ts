// Gives the sample site every kind of session, second factor and link that signs someone in.
import { SignJWT } from 'jose';
import { appCode, newCredential, softPasskey } from '../factors';
import type { RunningSite } from './record';
import { emailOf, join, mailedLink, PASSWORD, type Members } from './sample-members';
import { secretIn, Visitor } from './visitor';

export const EMBED_SECRET = 'a sample secret that the host site shares';

const confirmed = { current: PASSWORD, 'keep-tokens': 'on' };

async function addApp(member: Visitor) {
  const page = await member.open('/account/factors/authenticator');
  const secret = secretIn(await page.text()).replaceAll(' ', '');
  const answer = await member.submit(page.url, 'code', { ...confirmed, code: appCode(secret) });
  return { secret, recoveryCode: secretIn(answer).split('\n')[0] };
}

/** One member has an app and a passkey. Another had an app, until an admin removed it. */
export async function addFactors(site: RunningSite, { admin }: Members) {
  const forgetful = await join(site, 'Forgetful');
  await addApp(forgetful);
  await admin.submit(`/admin/members/${forgetful.id}`, 'current', { current: PASSWORD });

  // Passkeys need a host name.
  const url = site.url.replace('127.0.0.1', 'localhost');
  const owner = await join({ ...site, url }, 'Careful');
  const app = await addApp(owner);
  const credential = newCredential(url);
  const passkey = softPasskey(credential);
  const add = (more = {}) =>
    owner.submitByScript('/account/factors/passkey', 'name', { ...confirmed, name: 'A sample passkey', ...more });
  await add({ response: passkey.create((await add()).passkeyOptions) });

  const byPasskey = new Visitor(url);
  const signIn = (values = {}) => byPasskey.submitByScript('/login', 'Sign in with a passkey', values);
  await signIn({ response: passkey.get((await signIn()).passkeyOptions, { signCount: 1 }) });
  const halfWay = new Visitor(url);
  await halfWay.submit('/login', 'password', { email: emailOf('Careful'), password: PASSWORD });

  return {
    owner,
    cookies: { passkey: byPasskey.cookie, pending: halfWay.cookie },
    secrets: { id: owner.id, email: emailOf('Careful'), ...app, credential },
  };
}

export async function signInEveryWay(site: RunningSite, { ann }: Members, post: number) {
  async function requestLink(name: string) {
    await new Visitor(site.url).submit('/sign-in-link', 'email', { email: emailOf(name) });
    return mailedLink(site, name, '/sign-in-link/open');
  }
  const byLink = new Visitor(site.url);
  await byLink.submit(await requestLink('Promoted'), 'token');
  await new Visitor(site.url).submit('/forgot', 'email', { email: emailOf('Pardoned') });

  const [unverified, nameless] = [new Visitor(site.url), new Visitor(site.url)];
  await unverified.submit('/login', 'password', { email: emailOf('Unverified'), password: PASSWORD });
  await nameless.open(`${(await nameless.open('/login/oidc')).url}?who=nameless-sample`);

  await ann.submit('/account/link?provider=oidc', 'current', { current: PASSWORD });

  const handover = async () => /data-code="([^"]+)/.exec(await (await ann.open('/embed/sign-in')).text())[1];
  const [frame, host] = [new Visitor(site.url), new Visitor(site.url)];
  await frame.enterFrame({ code: await handover() });
  await handover();
  const claims = new SignJWT({ sub: 'sample', name: 'Sample Host User', email: emailOf('Host') });
  const token = await claims
    .setProtectedHeader({ alg: 'HS256' })
    .setExpirationTime('5m')
    .sign(Buffer.from(EMBED_SECRET));
  await host.enterFrame({ token });

  const body = 'A sample comment that waits while its writer signs in.';
  const { location } = await new Visitor(site.url).submitByScript(`/posts/${post}/reply`, 'body', {
    body,
    'sign-in': '1',
  });
  return {
    cookies: {
      link: byLink.cookie,
      frame: frame.cookie,
      host: host.cookie,
      unverified: unverified.cookie,
      provider: nameless.cookie,
    },
    signInLink: await requestLink('Ann'),
    keptText: { body, token: /kept=([\w-]+)/.exec(decodeURIComponent(location))[1] },
  };
}

/** One guest is approved. The other is banned with their IP, so nobody can sign up after this. Returns the first one's cookie. */
export async function addGuests(site: RunningSite, { moderator }: Members, post: number) {
  async function guest(name: string) {
    const visitor = new Visitor(site.url);
    const body = `A sample comment by Sample ${name}.`;
    await visitor.submit(`/posts/${post}/reply`, 'body', { body, name: `Sample ${name}`, email: emailOf(name) });
    const { waiting } = await moderator.call('GET', '/moderation/queue');
    return { cookie: visitor.cookie, comment: waiting.at(-1).comment };
  }
  const [welcome, unwelcome] = [await guest('Visitor'), await guest('Intruder')];
  await moderator.moderate(welcome.comment.id, 'approve');
  await moderator.submit(`/admin/members/${unwelcome.comment.author.id}`, 'ipDays', { days: '30' });
  return welcome.cookie;
}
