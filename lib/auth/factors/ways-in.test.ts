// Every way of signing in, against a required second factor and against a ban.
import { desc } from 'drizzle-orm';
import { SignJWT } from 'jose';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { reader, transaction } from '@/db/engine/connection';
import { insertIdentity } from '@/db/queries/accounts/identities';
import { updateMember } from '@/db/queries/accounts/members';
import { outbox } from '@/db/schema';
import { giveApp, givePasskey, ORIGIN, appCode } from '@/test/factors';
import { linkIn } from '@/test/mail-server';
import { cheapPasswordHash } from '@/test/passwords';
import { seedPost, setSettings } from '@/test/seed';
import { addMember, discardSite, ok, openEmptySite, refusal } from '@/test/site';
import { createApiToken, viewerOfApiToken } from '../api-tokens';
import { resetPassword } from '../change-account';
import { requestPasswordReset } from '../email-proof';
import { createInvitation } from '../invitations';
import { permitLinking, signInWithOAuth } from '../oauth';
import { signInWithPassword, viewerOfSession } from '../sessions';
import { requestSignInLink, signInWithLink } from '../sign-in-link';
import { FOREVER, isModerator } from '@/lib/access/viewer';
import { postComment } from '@/lib/comments/reply';
import { createHandover, takeHandover } from '@/lib/embed/handover';
import { signInWithHostToken } from '@/lib/embed/host-token';
import { createResetLink } from '@/lib/moderation/members/members';
import { loadQueue } from '@/lib/moderation/review';
import { resetAccount } from '@/lib/moderation/members/reset-factors';
import { beginPasskeySignIn, secondStepByCode, signInWithPasskey } from './sign-in';

const PASSWORD = 'a sample password';
const SECRET = 'a secret that only these tests know';
const ISSUER = 'https://id.example';
const passwordHash = cheapPasswordHash(PASSWORD);
let [boss, postId, made] = [undefined, 0, 0];

beforeAll(async () => {
  await openEmptySite({ SMTP_URL: 'smtp://127.0.0.1:9', THICKET_EMBED_SECRET: SECRET });
  await setSettings({ staffSecondFactor: 'required' });
  [boss, postId] = [await addMember('Boss', 'admin'), await seedPost()];
});
afterAll(discardSite);

async function newAdmin() {
  const admin = await addMember(`admin${++made}`, 'admin', { passwordHash, verifiedAt: 1 });
  return { ...admin, email: `${admin.name}@example.com` };
}

const ban = ({ id }) => transaction((tx) => updateMember(tx, id, { bannedUntil: FOREVER }));
const tokenOf = (link: string) => new URL(link).searchParams.get('token');
const byPassword = async ({ email }) => ok(await signInWithPassword(email, PASSWORD, 'a'));

async function mailed(path: string) {
  const [mail] = await reader().select().from(outbox).orderBy(desc(outbox.id)).limit(1);
  return tokenOf(linkIn(mail, path));
}

async function byReset(member, token: string) {
  ok(await resetPassword(token, PASSWORD));
  return byPassword(member);
}

async function byProvider({ name, email }, purpose?) {
  return ok(await signInWithOAuth({ issuer: ISSUER, subject: name, email, isEmailVerified: true }, 'a', purpose));
}

/** Each gives a session's token to someone who has only a first factor. */
const FIRST_STEPS = {
  'a password': byPassword,
  'a linked provider': async (member) => {
    await transaction((tx) =>
      insertIdentity(tx, { issuer: ISSUER, subject: member.name, memberId: member.id, createdAt: 1 }),
    );
    return byProvider({ name: member.name });
  },
  'a provider that has their email address': (member) => byProvider(member),
  'linking a provider': async (member) =>
    byProvider(member, { linkTo: member, permit: ok(await permitLinking(member, PASSWORD, 'a')) }),
  'a provider with an invitation': async (member) => {
    const { url } = ok(await createInvitation(boss, {}));
    return byProvider(member, { invitation: new URL(url).searchParams.get('invite') });
  },
  'a mailed link': async ({ email }) => {
    ok(await requestSignInLink(email, 'a'));
    return ok(await signInWithLink(await mailed('/sign-in-link/open')));
  },
  'a mailed reset': async (member) => {
    ok(await requestPasswordReset(member.email, 'a'));
    return byReset(member, await mailed('/reset'));
  },
  'a reset link from an admin': async (member) => byReset(member, tokenOf(ok(await createResetLink(boss, member.id)))),
};

/** The member of a session, and of the frame's session that it can hand over. */
async function allThrough(token: string) {
  const viewer = await viewerOfSession(token);
  const frame = await viewerOfSession(ok(await takeHandover(ok(await createHandover(viewer)))));
  return [viewer, frame];
}

async function expectBanned(viewers) {
  for (const viewer of viewers) {
    expect(await loadQueue(viewer, 1)).toEqual(refusal('forbidden', 'banned'));
    expect(await postComment(viewer, { postId, body: 'x' })).toEqual(refusal('forbidden', 'banned'));
  }
}

describe.each(Object.entries(FIRST_STEPS))('%s', (way, firstStep) => {
  test('gives no role, also in a frame, while the required factor is lacking', async () => {
    const admin = await newAdmin();
    for (const viewer of await allThrough(await firstStep(admin))) {
      expect(viewer).toMatchObject({ id: admin.id, role: 'member', withheldRole: 'admin' });
      expect(await loadQueue(viewer, 1)).toEqual(refusal('forbidden', 'requires a second factor'));
    }
  });

  test('signs nobody in until the second factor is given, and a ban holds afterwards', async () => {
    const admin = await newAdmin();
    const { secret, recoveryCodes } = await giveApp(admin, { password: PASSWORD });
    const pending = await firstStep(admin);
    expect(await viewerOfSession(pending)).toBeNull();
    const open = ok(await secondStepByCode(pending, appCode(secret, 1)));
    expect([await viewerOfSession(pending), (await allThrough(open)).map(isModerator)]).toEqual([null, [true, true]]);

    await ban(admin);
    await expectBanned(await allThrough(open));
    const again = way === 'a linked provider' ? await byProvider({ name: admin.name }) : await firstStep(admin);
    await expectBanned(await allThrough(ok(await secondStepByCode(again, recoveryCodes[0]))));
  });
});

test('a passkey is both factors if it was unlocked, and a ban holds', async () => {
  const admin = await newAdmin();
  const passkey = await givePasskey(admin, PASSWORD);
  const signIn = async (how?) => signInWithPasskey(passkey.get(ok(await beginPasskeySignIn(ORIGIN)), how), ORIGIN);
  expect(await signIn({ isUnlocked: false })).toEqual(refusal('invalid'));
  expect((await allThrough(ok(await signIn()))).map(isModerator)).toEqual([true, true]);
  expect(await viewerOfSession(await byPassword(admin))).toBeNull();
  await ban(admin);
  await expectBanned(await allThrough(ok(await signIn())));
});

test('an API token has no role without the factor, does not outlast adding one unless it is kept, and a ban holds', async () => {
  const [admin, other] = [await newAdmin(), await newAdmin()];
  const [token, kept] = [
    ok(await createApiToken(admin, 'a', PASSWORD, 'a')),
    ok(await createApiToken(other, 'a', PASSWORD, 'a')),
  ];
  expect(await loadQueue(await viewerOfApiToken(token), 1)).toEqual(refusal('forbidden', 'requires a second factor'));
  await giveApp(admin, { password: PASSWORD });
  await giveApp(other, { password: PASSWORD, keepsApiTokens: true });
  expect([await viewerOfApiToken(token), isModerator(await viewerOfApiToken(kept))]).toEqual([null, true]);
  await ban(other);
  await expectBanned([await viewerOfApiToken(kept)]);
});

test('nothing that was obtained before a first factor is added gains the role by it', async () => {
  const admin = await newAdmin();
  const [own, stolen] = [await byPassword(admin), await byPassword(admin)];
  const frame = ok(await takeHandover(ok(await createHandover(admin))));
  const code = ok(await createHandover(admin));
  await giveApp(admin, { password: PASSWORD, sessionToken: own });
  expect([await viewerOfSession(stolen), await viewerOfSession(frame), await takeHandover(code)]).toEqual([
    null,
    null,
    refusal('not-found'),
  ]);
  expect(isModerator(await viewerOfSession(own))).toBe(true);
});

test('a host’s token never opens a member’s account, and a ban on its own account holds', async () => {
  const admin = await newAdmin();
  async function signIn() {
    const claims = {
      sub: String(admin.id),
      name: admin.name,
      email: admin.email,
      role: 'admin',
      jti: crypto.randomUUID(),
    };
    const token = await new SignJWT(claims)
      .setProtectedHeader({ alg: 'HS256' })
      .setExpirationTime('5m')
      .sign(Buffer.from(SECRET));
    return viewerOfSession(ok(await signInWithHostToken(token, null)));
  }
  const hosted = await signIn();
  expect(hosted).toMatchObject({ kind: 'host', role: 'member' });
  await ban(hosted);
  await expectBanned([await signIn()]);
});

test('the operator’s reset lets an admin in, without the role until they have a new factor, and lifts no ban', async () => {
  const admin = await newAdmin();
  await giveApp(admin, { password: PASSWORD });
  const pending = await byPassword(admin);
  const { passwordLink, needsSecondFactor } = ok(await resetAccount(admin.email));
  expect([await viewerOfSession(pending), needsSecondFactor]).toEqual([null, true]);
  expect(await viewerOfSession(await byReset(admin, tokenOf(passwordLink)))).toMatchObject({ role: 'member' });
  await ban(admin);
  expect(ok(await resetAccount(String(admin.id))).ban).toContain('banned');
  await expectBanned([await viewerOfSession(await byPassword(admin))]);
});
