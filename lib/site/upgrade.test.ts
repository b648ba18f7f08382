// Checks that data stored by earlier releases still opens intact. The fixtures are described in docs/architecture.md.
import { readFileSync } from 'node:fs';
import { decode } from 'next-auth/jwt';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { transaction } from '@/db/engine/connection';
import { webhooks } from '@/db/schema';
import { WEBHOOK_EVENTS } from '@/db/vocabulary';
import { apiCaller } from '@/test/crowd';
import { appCode, softPasskey } from '@/test/factors';
import { inspect } from '@/test/images';
import { mailServer } from '@/test/mail-server';
import { startReceiver } from '@/test/receiver';
import { copyOfDatabase, fixturePath, readFixture, RELEASES } from '@/test/releases/release';
import type { Answer } from '@/test/releases/sample-moderation';
import type { Knowledge } from '@/test/releases/sample-site';
import { storedRows, type Tables } from '@/test/releases/stored-rows';
import { setSettings } from '@/test/seed';
import { addMember, discardSite, ok, openEmptySite, POSTGRES, refusal, siteEnvironment } from '@/test/site';
import { fileWith, scratchPath } from '@/test/transfer';
import { deliverWebhooks } from '@/test/webhooks';
import { createApiToken } from '../auth/api-tokens';
import { signUp } from '../auth/create-member';
import { loadUnsentText } from '../comments/unsent-text';
import { signInWithOAuth } from '../auth/oauth';
import { isLiveLink } from '../auth/one-time-link';
import { FRAME_COOKIE, SESSION_COOKIE, signInWithPassword, viewerOfSession } from '../auth/sessions';
import { handleApi } from '../api/handle';
import { findThreadOf } from '../embed/page';
import { exportSite } from '../transfer/export/export-site';
import { beginPasskeySignIn, secondStepByCode, signInWithPasskey } from '../auth/factors/sign-in';
import { imageResponse } from '../images/serve';
import { importFile } from '../transfer/import/import-file';
import { readUnsubscribeToken } from '../notify/mail/choices';
import { deliverMail } from '../notify/mail/deliver';
import { reindexStored } from '../search/reindex';
import { search } from '../search/search';
import { DAY, HOUR, MINUTE } from '../core/runtime/time';
import { findFaults } from './check';
import { cleanUp } from '../jobs/clean-up';
import { config, setConfig } from '../core/config/config';
import { openSite } from './open';
import { rerenderStored } from './rerender';
import { siteSecret } from '../core/config/secret';
import { loadSettings } from '../core/settings/settings';

const IP = '192.0.2.1';

const api = (token?: string, headers = {}) => apiCaller('http://site.invalid', token, headers, handleApi);
const rowsNow = () => storedRows(siteEnvironment());

function without(value, keys: RegExp) {
  if (Array.isArray(value)) return value.map((part) => without(part, keys));
  if (value?.constructor !== Object) return value;
  const kept = Object.entries(value).filter(([key]) => !keys.test(key));
  return Object.fromEntries(kept.map(([key, part]) => [key, without(part, keys)]));
}

/** An import re-renders each text, and may do it better than the release did. */
const withoutHtml = (value: object) => without(value, /^html$/);

async function sessionIn(cookie: string) {
  const cookies = new URLSearchParams(cookie.replaceAll('; ', '&'));
  const token = cookies.get(SESSION_COOKIE);
  if (!token) return cookies.get(FRAME_COOKIE);
  return (await decode({ token, secret: await siteSecret(), salt: SESSION_COOKIE })).session as string;
}

/** Tables, columns and rows may have been added. */
function expectToHold(now: Tables, before: Tables) {
  expect(before.comments.length).toBeGreaterThan(0);
  for (const [table, rows] of Object.entries(before)) {
    const asBefore = (row) => Object.fromEntries(Object.keys(rows[0]).map((column) => [column, row[column]]));
    const kept = now[table]?.map(asBefore);
    for (const row of rows) expect(kept, table).toContainEqual(row);
  }
}

function exportedRows(path: string): Tables {
  const tables = {};
  for (const line of readFileSync(path, 'utf8').trim().split('\n').slice(1, -1)) {
    const { table, row } = JSON.parse(line);
    (tables[table] ??= []).push(row);
  }
  return tables;
}

/** The tests run a minute after the release was used, so that nothing has expired, whatever today's date is. */
function withClockOf({ usedAt }: Knowledge) {
  beforeEach(() => void vi.setSystemTime(usedAt + MINUTE));
  afterEach(() => void vi.useRealTimers());
}

/** The tests that apply both to an old database and to an old export. */
function testOldSite(known: Knowledge, comparable = (json: object) => json) {
  const { member, adminToken } = known;
  const ask = ({ token, path }: Answer) => api(token)('GET', path);
  const like = ({ status, json }: Answer) => ({ status, json: comparable(json) });

  test('it is sound, and the API gives its tokens and its readers the answers that the release gave', async () => {
    expect(await findFaults()).toEqual([]);
    expect(await loadSettings()).toMatchObject({ siteName: 'A sample site' });
    expect(new Set(known.answers.map(({ status }) => status))).toEqual(new Set([200]));
    for (const answer of known.answers) expect(await ask(answer), answer.path).toMatchObject(like(answer));
  });

  test('its posts are listed as they were, but for the placeholders of erased ones', async () => {
    const withText = (posts) => posts.filter(({ title }) => title !== '[deleted]');
    expect(withText(known.listed)).not.toEqual([]);
    expect(withText((await api()('GET', '/posts')).json.posts)).toMatchObject(withText(known.listed));
  });

  test('search finds its posts and comments, and an article finds its thread', async () => {
    const found = {};
    for (const word of Object.keys(known.searches)) [found[word]] = (await search(word, 1)).items;
    expect(found).toMatchObject(known.searches);
    expect(ok(await findThreadOf(known.embed.article))).toMatchObject({ id: known.embed.postId });
  });

  test('members sign in with their passwords and their providers', async () => {
    const session = ok(await signInWithPassword(member.email, member.password, IP));
    expect(await viewerOfSession(session)).toMatchObject({ id: member.id });
    const { member_id } = (await rowsNow()).identities.find(({ subject }) => subject === known.identity.subject);
    const throughProvider = ok(await signInWithOAuth({ ...known.identity, isEmailVerified: false }, IP));
    expect(await viewerOfSession(throughProvider)).toMatchObject({ id: member_id });
  });

  // What follows `runIf` came after the first release.
  test.runIf(known.factors)('members give their second factors, and sign in with their passkeys', async () => {
    const { id, email, secret, recoveryCode, credential } = known.factors;
    const sessions = [];
    for (const code of [appCode(secret), recoveryCode]) {
      sessions.push(await secondStepByCode(ok(await signInWithPassword(email, member.password, IP)), code));
    }
    const response = softPasskey(credential).get(ok(await beginPasskeySignIn(credential.site)), { signCount: 2 });
    sessions.push(await signInWithPasskey(response, credential.site));
    for (const session of sessions) expect(await viewerOfSession(ok(session))).toMatchObject({ id });
  });

  test.runIf(known.imagePath)('its images are served, and the earlier name of a tag leads to the tag', async () => {
    const { body } = await imageResponse(null, known.imagePath.split('/').at(-1));
    expect(await inspect(body)).toMatchObject({ format: 'webp', width: 40 });
    expect((await api()('GET', '/posts?tag=old-name')).json.posts).toMatchObject([{ tags: ['new-name'] }]);
  });

  test('each of its imports can be undone, also one whose undo was interrupted', async () => {
    const listed = async () => (await api(adminToken)('GET', '/imports')).json.imports;
    expect(await listed()).not.toEqual([]);
    for (const { id } of await listed()) await api(adminToken)('POST', `/imports/${id}/undo`);
    expect((await listed()).filter(({ status }) => status !== 'undone')).toEqual([]);
    expect(
      (await rowsNow()).comments.filter(
        (row) => row.import_key && row.import_key !== 'sample' && /from a/.test(row.body),
      ),
    ).toEqual([]);
    expect(await findFaults()).toEqual([]);
  });

  test('each kind of logged action can be undone', async () => {
    expect(known.undoable.length).toBeGreaterThan(0);
    for (const { entryId, kind, before } of known.undoable) {
      expect(await ask(before), kind).not.toMatchObject(like(before));
      expect(await api(adminToken)('POST', `/moderation/log/${entryId}/undo`), kind).toMatchObject({ status: 200 });
      expect(await ask(before), kind).toMatchObject(like(before));
    }
    expect(await findFaults()).toEqual([]);
  });

  test('new rows get ids after the old ones', async () => {
    const before = await rowsNow();
    const newcomer = api(ok(await createApiToken(await addMember('Newcomer'), 'tests')));
    const post = await api(member.token)('POST', '/posts', { title: 'A new post' });
    const comment = await newcomer('POST', `/posts/${post.json.id}/comments`, { body: 'A new comment' });
    expect(await api(adminToken)('DELETE', `/comments/${comment.json.id}`)).toMatchObject({ status: 200 });

    const after = await rowsNow();
    for (const table of ['members', 'api_tokens', 'posts', 'comments', 'log_entries', 'notices']) {
      const old = before[table].map(({ id }) => id as number);
      const added = after[table].map(({ id }) => id as number).filter((id) => !old.includes(id));
      expect(added, table).not.toEqual([]);
      expect(Math.min(...added), table).toBeGreaterThan(Math.max(...old));
    }
    expect(await findFaults()).toEqual([]);
  });

  test('importing the files that it imported adds nothing', async () => {
    const { posts, comments } = await rowsNow();
    expect(Object.keys(known.imports)).not.toEqual([]);
    for (const [name, content] of Object.entries(known.imports)) ok(await importFile(fileWith(content, name), {}));
    expect(await rowsNow()).toMatchObject({ posts: { length: posts.length }, comments: { length: comments.length } });
  });

  test('its deleted text is erased in time, and its visible text is not', async () => {
    const texts = async (status: string) =>
      (await rowsNow()).comments.filter((row) => row.status === status && row.body);
    expect(await texts('deleted')).not.toEqual([]);
    vi.setSystemTime(known.usedAt + 31 * DAY);
    await cleanUp();
    expect([await texts('deleted'), await findFaults()]).toEqual([[], []]);
    expect(await texts('visible')).toContainEqual(expect.objectContaining({ id: known.idempotent.id }));
  });
}

describe.each(RELEASES)('the database of release %s', (release) => {
  const known: Knowledge = readFixture(release, POSTGRES ? 'postgres.json' : 'sqlite.json');
  let stored: Tables;
  withClockOf(known);
  beforeEach(async () => {
    const location = await copyOfDatabase(release);
    stored = await storedRows(location);
    await openSite({ ...location, THICKET_URL: known.url, THICKET_LOG_LEVEL: 'silent' });
  });
  afterEach(discardSite);

  test('every value in every row survives the migrations', async () => {
    // The server makes no backups of PostgreSQL, so none can have failed.
    const empty = Object.keys(stored).filter((table) => stored[table].length === 0);
    expect(empty.filter((table) => !POSTGRES || table !== 'chore_failures')).toEqual([]);
    expectToHold(await rowsNow(), stored);
  });

  testOldSite(known);

  test('its texts are reindexed, and then found by other forms and by prefixes', async () => {
    const counts = () =>
      Promise.all(
        ['brambles', 'bramble', 'brambl*', 'hazel'].map(async (word) => (await search(word, 1)).items.length),
      );
    // The first release indexed only exact words.
    if (!stored.index_states) expect(await counts()).toEqual([1, 0, expect.any(Number), 0]);
    await reindexStored();
    expect(await counts()).toEqual([1, 1, 1, 1]);
    const { comments_search, posts_search, counters } = stored;
    const now = await rowsNow();
    expect(now.index_states).toMatchObject([{ next_id: 0 }, { next_id: 0 }]);
    expectToHold(now, without(stored, /^(counters|index_states|\w+_search)$/));
    expect(now).toMatchObject({
      comments_search: { length: comments_search.length },
      posts_search: { length: posts_search.length },
      counters: { length: counters.length },
    });
    expect(await findFaults()).toEqual([]);
  });

  test('its texts are re-rendered, and nothing else changes but the versions', async () => {
    await rerenderStored();
    const now = await rowsNow();
    const mentioning = now.comments.filter(({ body }) => /@\w/.test(body));
    expect(mentioning).not.toEqual([]);
    for (const { html } of mentioning) expect(html).toContain('class="mention"');
    expect(now.rerenderings.filter((row) => row.last_id !== null)).toEqual([]);
    expectToHold(now, without(stored, /^(html|(content_)?version|counters|rerenderings|index_states|\w+_search)$/));
    for (const table of ['notices', 'outbox', 'revisions']) expect(now[table]).toHaveLength(stored[table].length);
    expect(await findFaults()).toEqual([]);
  });

  test('its cookies still sign members in, and the links in its mail still work', async () => {
    expect(await viewerOfSession(await sessionIn(known.member.cookie))).toMatchObject({ id: known.member.id });

    const { reset, verify, unsubscribe } = known.links;
    expect([await isLiveLink('reset', reset), await isLiveLink('verify', verify)]).toEqual([true, true]);
    expect(await readUnsubscribeToken(unsubscribe)).toMatchObject({ memberId: known.member.id });
  });

  test.runIf(known.cookies)('every kind of session still works, and a pending one signs nobody in', async () => {
    const { pending, ...open } = known.cookies;
    for (const [kind, cookie] of Object.entries(open)) {
      expect(await viewerOfSession(await sessionIn(cookie)), kind).not.toBeNull();
    }
    expect(await viewerOfSession(await sessionIn(pending))).toBeNull();
    ok(await secondStepByCode(await sessionIn(pending), appCode(known.factors.secret)));
    expect(await isLiveLink('sign-in', known.links.signIn)).toBe(true);
    expect(await loadUnsentText(known.keptText.token)).toBe(known.keptText.body);
  });

  test.runIf(known.links.invitation)('its invitations still work, and its banned IPs stay banned', async () => {
    await setSettings({ signUp: 'closed' });
    const account = { name: 'Newcomer', email: 'newcomer@example.com', password: known.member.password };
    const invited = { ...account, invitation: known.links.invitation };
    expect(await signUp(invited, '127.0.0.1')).toEqual(refusal('forbidden'));
    expect(await signUp(account, IP)).toEqual(refusal('forbidden'));
    ok(await signUp(invited, IP));
  });

  test.runIf(known.cookies)('its undelivered events are delivered', async () => {
    const receiver = await startReceiver();
    onTestFinished(receiver.stop);
    await transaction((tx) => tx.update(webhooks).set({ url: receiver.url, disabledAt: null }));
    setConfig({ ...config(), THICKET_PRIVATE_WEBHOOKS: true });
    vi.setSystemTime(known.usedAt + HOUR);
    await expect.poll(() => deliverWebhooks().then(async () => (await rowsNow()).webhook_outbox)).toEqual([]);
    expect(receiver.events().map(({ type }) => type)).toEqual(expect.arrayContaining([...WEBHOOK_EVENTS]));
  });

  test('a request that is sent again after the upgrade makes no second comment', async () => {
    const { token, key, path, body, id } = known.idempotent;
    expect(await api(token, { 'idempotency-key': key })('POST', path, body)).toMatchObject({ json: { id } });
  });

  test('its unsent mail is sent', async () => {
    const smtp = await mailServer();
    await smtp.start();
    onTestFinished(async () => void (await smtp.stop()));
    setConfig({ ...config(), SMTP_URL: smtp.url });
    vi.setSystemTime(known.usedAt + HOUR);
    await deliverMail();
    expect(smtp.to(known.unsentMail.to).map(({ text }) => text)).toContainEqual(
      expect.stringContaining(known.unsentMail.words),
    );
  });
});

describe.each(RELEASES)('the export of release %s', (release) => {
  // The export was made from the site on SQLite.
  const known: Knowledge = readFixture(release, 'sqlite.json');
  const path = fixturePath(release, 'export.jsonl');
  withClockOf(known);
  beforeEach(async () => {
    await openEmptySite({ THICKET_URL: known.url });
    ok(await importFile(path, {}));
  });
  afterEach(discardSite);

  test('every value in every row is in the next export', async () => {
    ok(await exportSite(scratchPath('again.jsonl')));
    expectToHold(exportedRows(scratchPath('again.jsonl')), exportedRows(path));
  });

  testOldSite(known, withoutHtml);
});
