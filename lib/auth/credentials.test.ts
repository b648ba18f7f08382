// Every way into an account, against every event that may end it.
import { desc } from 'drizzle-orm';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { reader, transaction } from '@/db/engine/connection';
import { findIdentity, insertIdentity } from '@/db/queries/accounts/identities';
import { findMember, updateMember } from '@/db/queries/accounts/members';
import { outbox } from '@/db/schema';
import { appCode, giveApp, givePasskey, ORIGIN } from '@/test/factors';
import { linkIn } from '@/test/mail-server';
import { cheapPasswordHash } from '@/test/passwords';
import { setSettings } from '@/test/seed';
import { addMember, discardSite, ok, openEmptySite, refusal } from '@/test/site';
import { createHandover, takeHandover } from '../embed/handover';
import { resetAccount, resetFactors } from '../moderation/members/reset-factors';
import { beginPasskeySignIn, loadSecondStep, secondStepByCode, signInWithPasskey } from './factors/sign-in';
import { banMember, changeRole, createResetLink } from '../moderation/members/members';
import { createApiToken, viewerOfApiToken } from './api-tokens';
import { changeEmail, changePassword, resetPassword } from './change-account';
import { wouldClaim } from './claim';
import { deleteAccount } from '../accounts/delete-account';
import { requestPasswordReset, resendVerification, verifyEmail } from './email-proof';
import { createInvitation, whyNoSignUp } from './invitations';
import { permitLinking, signInWithOAuth } from './oauth';
import { createLinkToken, isLiveLink } from './one-time-link';
import { endListedSession } from './session-list';
import { endAllSessions, endSession, signInWithPassword, startSession, viewerOfSession } from './sessions';
import { requestSignInLink, signInWithLink } from './sign-in-link';
import { hashToken } from '../core/runtime/token';

const [PASSWORD, NEW_PASSWORD] = ['a sample password', 'another sample password'];
const ISSUER = 'https://id.example';
const passwordHash = cheapPasswordHash(PASSWORD);
let [boss, made] = [undefined, 0];

beforeAll(async () => {
  await openEmptySite({ SMTP_URL: 'smtp://127.0.0.1:9' });
  await setSettings({ signUp: 'closed' });
  boss = await addMember('Boss', 'admin');
});
afterAll(discardSite);

const parameter = (link: string, name = 'token') => new URL(link).searchParams.get(name);
const mails = () => reader().select().from(outbox).orderBy(desc(outbox.id));
const change = ({ id }, columns) => transaction((tx) => updateMember(tx, id, columns));
const newSession = ({ id }, gaveSecondFactor = true) =>
  transaction((tx) => startSession(tx, id, 'password', { gaveSecondFactor }));
const frameOf = async (session: string) =>
  ok(await takeHandover(ok(await createHandover(await viewerOfSession(session)))));

/** The link is read from a mail that has not been sent yet. */
async function mailed(request: Promise<unknown>, path: string) {
  ok(await request);
  return parameter(linkIn((await mails())[0], path));
}

/** An account with every way in. Its address is unverified unless `columns` say otherwise. */
async function fullAccount({ hasFactors = true, ...columns } = {}) {
  const member = await addMember(`member${++made}`);
  const [email, ip] = [`${member.name}@example.com`, member.name];
  const [app, passkey] = hasFactors ? [await giveApp(member), await givePasskey(member)] : [];
  const [session, otherSession] = [await newSession(member), await newSession(member)];
  const [viewer, other] = [await viewerOfSession(session), await viewerOfSession(otherSession)];
  await transaction((tx) => insertIdentity(tx, { issuer: ISSUER, subject: email, memberId: member.id, createdAt: 1 }));
  const account = {
    ...{ id: member.id, email, ip, viewer, app, passkey, session, otherSession },
    frame: await frameOf(session),
    secondFrame: await frameOf(session),
    otherFrame: await frameOf(otherSession),
    pending: await newSession(member, false),
    handover: ok(await createHandover(viewer)),
    permit: ok(await permitLinking(other, '', ip)),
    download: await transaction((tx) => createLinkToken(tx, 'download', member.id)),
    token: ok(await createApiToken(member, 'A bot')),
    signInLink: await mailed(requestSignInLink(email, ip), '/sign-in-link/open'),
    resetLink: await mailed(requestPasswordReset(email, ip), '/reset'),
    verifyLink: await mailed(resendVerification(member), '/verify'),
    invitation: parameter(ok(await createInvitation({ ...member, role: 'admin' }, {})).url, 'invite'),
  };
  await change(member, { passwordHash, ...columns });
  return account;
}

const signsIn = async (token: string) => (await viewerOfSession(token)) !== null;
const passes = async (account, code: string) => (await secondStepByCode(await newSession(account, false), code)).ok;

/** Each says whether the way in still works. */
const WAYS = {
  password: async ({ id }) => (await findMember(reader(), id))?.passwordHash === passwordHash,
  'this session': ({ session }) => signsIn(session),
  'its frame': ({ frame }) => signsIn(frame),
  'its second frame': ({ secondFrame }) => signsIn(secondFrame),
  'its handover': async ({ handover }) => (await takeHandover(handover)).ok,
  'other session': ({ otherSession }) => signsIn(otherSession),
  'other frame': ({ otherFrame }) => signsIn(otherFrame),
  'pending session': async ({ pending }) => (await loadSecondStep(pending)) !== undefined,
  'download link': ({ download }) => isLiveLink('download', download),
  'permit to link': ({ permit }) => isLiveLink('provider', permit),
  'API token': async ({ token }) => (await viewerOfApiToken(token)) !== null,
  provider: async ({ email }) => (await findIdentity(reader(), ISSUER, email)) !== undefined,
  passkey: async ({ passkey }) =>
    passkey && (await signInWithPasskey(passkey.get(ok(await beginPasskeySignIn(ORIGIN))), ORIGIN)).ok,
  app: (account) => account.app && passes(account, appCode(account.app.secret, 1)),
  'recovery code': (account) => account.app && passes(account, account.app.recoveryCodes[0]),
  'sign-in link': ({ signInLink }) => isLiveLink('sign-in', signInLink),
  'reset link': ({ resetLink }) => isLiveLink('reset', resetLink),
  'verify link': ({ verifyLink }) => isLiveLink('verify', verifyLink),
  invitation: async ({ invitation }) => (await whyNoSignUp(invitation)) === undefined,
};

const EVERYTHING = Object.keys(WAYS);
const FRAMES = ['its frame', 'its second frame'];
const THIS_BROWSER = ['this session', ...FRAMES, 'its handover'];
const OTHER_SESSIONS = [
  ...[...FRAMES, 'its handover', 'other session', 'other frame'],
  ...['pending session', 'download link', 'permit to link'],
];
const SESSIONS = ['this session', ...OTHER_SESSIONS];
const FACTORS = ['passkey', 'app', 'recovery code'];
const LINKS = ['sign-in link', 'reset link'];
const RESET = ['password', ...SESSIONS, 'API token', 'provider', ...LINKS];

const VERIFIED = { verifiedAt: 1 };
const STAFF = { role: 'admin' };
const byLink = (a) => signInWithLink(a.signInLink);
const byReset = (a) => resetPassword(a.resetLink, NEW_PASSWORD);
const newPassword = (a, more = {}) =>
  changePassword(a.viewer, { current: PASSWORD, password: NEW_PASSWORD, sessionToken: a.session, ...more }, a.ip);
const addApp = async (a, more = {}) => ({
  ok: Boolean(await giveApp(a.viewer, { password: PASSWORD, sessionToken: a.session, ...more })),
});

/** The event, how the account differs, and all that ends. Whatever is not listed must still work. */
const EVENTS = [
  ['signing out on the site', {}, (a) => endSession(a.session), THIS_BROWSER],
  ['signing out in a frame', {}, (a) => endSession(a.frame), THIS_BROWSER],
  [
    'ending a listed session',
    {},
    (a) => endListedSession(a.viewer, hashToken(a.otherSession)),
    ['other session', 'other frame'],
  ],
  ['ending a listed frame', {}, (a) => endListedSession(a.viewer, hashToken(a.frame)), ['its frame']],
  ['signing out everywhere', {}, (a) => endAllSessions(a.viewer), [...SESSIONS, 'API token', ...LINKS]],
  [
    'signing out everywhere and keeping tokens',
    {},
    (a) => endAllSessions(a.viewer, { keepsApiTokens: true }),
    [...SESSIONS, ...LINKS],
  ],
  ['a new password', {}, newPassword, ['password', ...OTHER_SESSIONS, 'API token', ...LINKS]],
  [
    'a new password and keeping tokens',
    {},
    (a) => newPassword(a, { keepsApiTokens: true }),
    ['password', ...OTHER_SESSIONS, ...LINKS],
  ],
  ['a new address', {}, (a) => changeEmail(a.viewer, `new.${a.email}`, PASSWORD, a.ip), [...LINKS, 'verify link']],
  ['a first second factor', { hasFactors: false }, addApp, [...OTHER_SESSIONS, 'API token', 'sign-in link']],
  ['another second factor', {}, async (a) => ({ ok: Boolean(await givePasskey(a.viewer, PASSWORD)) }), []],

  ['a sign-in link that first proves the address', {}, byLink, EVERYTHING],
  ['a reset link that first proves the address', {}, byReset, EVERYTHING],
  ['such a link where someone else is signed in', {}, (a) => signInWithLink(a.signInLink, boss), EVERYTHING],
  [
    'such a sign-in link where the member is signed in',
    {},
    (a) => signInWithLink(a.signInLink, a.viewer),
    ['sign-in link'],
  ],
  [
    'such a reset link where the member is signed in',
    {},
    (a) => resetPassword(a.resetLink, NEW_PASSWORD, a.viewer),
    RESET,
  ],
  ['such a sign-in link for staff with a second factor', STAFF, byLink, ['sign-in link']],
  ['such a reset link for staff with a second factor', STAFF, byReset, RESET],
  [
    'such a link for staff without one',
    { ...STAFF, hasFactors: false },
    byLink,
    EVERYTHING.filter((way) => !FACTORS.includes(way)),
  ],
  ['a sign-in link to a verified address', VERIFIED, byLink, ['sign-in link']],
  ['a reset link to a verified address', VERIFIED, byReset, RESET],
  ['a verification link', {}, (a) => verifyEmail(a.verifyLink), ['verify link']],
  [
    'a provider that vouches for the verified address',
    VERIFIED,
    (a) => signInWithOAuth({ issuer: ISSUER, subject: a.ip, email: a.email, isEmailVerified: true }, a.ip),
    [],
  ],

  [
    'a reset link from a moderator',
    {},
    async (a) => resetPassword(parameter(ok(await createResetLink(boss, a.id))), NEW_PASSWORD),
    RESET,
  ],
  [
    'an admin’s removal of second factors',
    {},
    (a) => resetFactors(boss, a.id, { password: '', ip: a.ip }),
    [...SESSIONS, ...FACTORS, 'sign-in link'],
  ],
  ['the operator’s reset', {}, (a) => resetAccount(a.email), [...SESSIONS, ...FACTORS, ...LINKS]],
  ['a new role', {}, (a) => changeRole(boss, a.id, 'moderator'), ['reset link']],
  ['a ban', {}, (a) => banMember(boss, a.id, {}), []],
  ['deleting the account', {}, (a) => deleteAccount(a.viewer, PASSWORD, a.ip), EVERYTHING],
];

test.each(EVENTS)('%s ends its ways in, and no others', async (_event, columns, run, expected) => {
  const account = await fullAccount(columns);
  ok(await run(account));
  const ended = [];
  for (const [way, works] of Object.entries(WAYS)) if ((await works(account)) === false) ended.push(way);
  expect(ended).toEqual(EVERYTHING.filter((way) => expected.includes(way)));
});

test.each([
  ['sign-in', 'signInLink', byLink],
  ['reset', 'resetLink', async (a) => signInWithPassword(ok(await byReset(a)), NEW_PASSWORD, a.ip)],
])(
  'whoever claims an account by a %s link is warned, gets in with no second step, and is told',
  async (purpose, link, claim) => {
    const account = await fullAccount();
    const warns = (opener) => wouldClaim(purpose, account[link], opener);
    expect([await warns(null), await warns(account.viewer)]).toEqual([true, false]);
    const owner = await viewerOfSession(ok(await claim(account)));
    expect(await findMember(reader(), owner.id)).toMatchObject({ id: account.id, verifiedAt: expect.any(Number) });
    expect((await mails()).filter(({ subject }) => subject.includes('Earlier ways'))[0].recipient).toBe(account.email);
  },
);

test('a mailed link does not pass an unverified admin’s second factor, and claims the account once that is removed', async () => {
  const account = await fullAccount(STAFF);
  expect(await viewerOfSession(ok(await byLink(account)))).toBeNull();
  ok(await resetFactors(boss, account.id, { password: '', ip: 'a' }));
  ok(await signInWithLink(await mailed(requestSignInLink(account.email, account.ip), '/sign-in-link/open')));
  expect(await WAYS.password(account)).toBe(false);
});

test('a request that was under way when the account was claimed adds no way in', async () => {
  const account = await fullAccount({ passwordHash: null });
  ok(await byLink(account));
  expect(await createApiToken(account.viewer, 'Late')).toEqual(refusal('signed-out'));
  expect(await createHandover(account.viewer)).toEqual(refusal('signed-out'));
});

test('a frame from a release that tied it to no session still ends with the site’s, and ends it', async () => {
  const member = await addMember('Early');
  const untiedFrame = () => transaction((tx) => startSession(tx, member.id, 'frame'));
  for (const signsOut of [0, 1]) {
    const tokens = [await newSession(member), await untiedFrame()];
    ok(await endSession(tokens[signsOut]));
    expect(await Promise.all(tokens.map(signsIn))).toEqual([false, false]);
  }
});
