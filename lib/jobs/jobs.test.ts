// The jobs run on a fake clock, so each test decides how much time passes.
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { commits, reader, transaction } from '@/db/engine/connection';
import { findMember } from '@/db/queries/accounts/members';
import { firstMail, postponeMail } from '@/db/queries/notify/mail';
import { backlogOf, countDeliveries } from '@/db/queries/notify/webhooks';
import { readIndexing } from '@/db/queries/site/indexing';
import { findRerendering } from '@/db/queries/site/rerendering';
import { freePort } from '@/scripts/free-port.mjs';
import { startReceiver } from '@/test/receiver';
import { seedPost, setSettings } from '@/test/seed';
import { addMember, discardSite, ok, openEmptySite, POSTGRES } from '@/test/site';
import { readsOf } from '@/test/work';
import { postComment } from '../comments/reply';
import { MINUTE } from '../core/runtime/time';
import { enqueue } from '../notify/mail/enqueue';
import { addWebhook } from '../notify/webhooks/manage';
import { stemmingFor } from '../text/words/stemmers';
import { cleanUp } from './clean-up';
import { startJobs } from './jobs';

const { setTimeout: realTimeout } = globalThis;
const pass = (ms: number) => vi.advanceTimersByTimeAsync(ms);

/** Waits for real I/O while the clock stands still. `expect.poll` would advance it. */
async function until(isTrue: () => unknown) {
  for (let tries = 0; !(await isTrue()); tries++) {
    if (tries === 3_000) throw new Error(`Still false: ${isTrue}`);
    await new Promise((resolve) => realTimeout(resolve, 10));
    await pass(0);
  }
}

// PostgreSQL's driver has timeouts of its own, which the fake clock would set off.
describe.skipIf(POSTGRES)('the background jobs', () => {
  let receiver, ann, postId, stops;

  beforeEach(async () => {
    receiver = await startReceiver();
    // No mail server listens, so each attempt to send is recorded as a failure.
    const SMTP_URL = `smtp://127.0.0.1:${await freePort()}`;
    await openEmptySite({ SMTP_URL, THICKET_PRIVATE_WEBHOOKS: 'on', THICKET_BACKUPS_KEPT: '0' });
    ann = await addMember('Ann', 'admin');
    postId = await seedPost(ann);
    ok(await addWebhook(ann, { url: receiver.url }));
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'] });
    // The hourly clean-up is then not due.
    await cleanUp();
    stops = startJobs();
    // By then each job has run and sleeps, and the next poll is a second away.
    await pass(3_000);
  });
  afterEach(async () => {
    await Promise.all(stops.map((stop) => stop()));
    vi.useRealTimers();
    vi.restoreAllMocks();
    receiver.stop();
    await discardSite();
  });

  const mailFailures = async () => (await firstMail(reader())).failures;
  async function queueMail(tx) {
    await enqueue(tx, await findMember(tx, ann.id), () => ({ subject: 'Hello', paragraphs: [] }));
  }

  /** A commit of another process changes the database, but emits nothing in this one. */
  async function inAnotherProcess(work) {
    const emit = vi.spyOn(commits, 'emit').mockReturnValue(false);
    await transaction(work).finally(() => emit.mockRestore());
  }

  test('an idle site runs fewer than 40 statements a minute', async () => {
    const { statements } = await readsOf(() => pass(5 * MINUTE));
    expect(statements / 5).toBeLessThan(40);
  });

  test('the commit that queues a mail or an event wakes its delivery', async () => {
    await transaction(queueMail);
    ok(await postComment(ann, { postId, body: 'Hello' }));
    await pass(500);
    await until(async () => (await mailFailures()) === 1 && (await countDeliveries(reader())) === 0);
    expect(receiver.events()).toMatchObject([{ type: 'comment.created' }]);
  });

  test('a receiver that hangs holds up neither other webhooks nor mail, and gets one request at a time', async () => {
    const hanging = await startReceiver();
    hanging.answer = () => {};
    onTestFinished(hanging.stop);
    const { id } = ok(await addWebhook(ann, { url: hanging.url }));
    for (const [sent, body] of ['One', 'Two', 'Three'].entries()) {
      ok(await postComment(ann, { postId, body }));
      await pass(500);
      await until(async () => hanging.received.length > 0 && (await countDeliveries(reader())) === sent + 1);
    }
    await transaction(queueMail);
    await pass(500);
    await until(async () => (await mailFailures()) === 1);
    expect(receiver.events().map(({ data }) => data.body)).toEqual(['One', 'Two', 'Three']);
    expect(await backlogOf(reader(), id)).toEqual({ waiting: 3, lastError: null });
    expect(hanging.received).toHaveLength(1);
  });

  test('a transaction that is rolled back wakes nothing', async () => {
    const emit = vi.spyOn(commits, 'emit');
    await transaction((tx) => queueMail(tx).then(() => Promise.reject(new Error()))).catch(String);
    expect(emit).not.toHaveBeenCalled();
  });

  test('a changed setting wakes re-rendering and reindexing', async () => {
    await setSettings({ maths: 'on', language: 'de' });
    await until(async () => (await findRerendering(reader(), 'revisions')).maths === 1);
    await until(async () => (await readIndexing(reader())).states[0].stemming === stemmingFor('de'));
  });

  test('mail that another process has queued is found by the next poll, and retried when it is due', async () => {
    await inAnotherProcess(queueMail);
    await pass(1_500);
    await until(async () => (await mailFailures()) === 1);
    const { dueAt } = await firstMail(reader());
    await pass(dueAt - Date.now() - 500);
    expect(await firstMail(reader())).toMatchObject({ failures: 1, dueAt });
    await pass(1_000);
    await until(async () => (await mailFailures()) === 2);
  });

  test('mail whose sender has died is taken over when the lease expires', async () => {
    const dueAt = Date.now() + 90_500;
    await inAnotherProcess(async (tx) => {
      await queueMail(tx);
      await postponeMail(tx, await firstMail(tx), { dueAt });
    });
    await pass(90_000);
    expect(await firstMail(reader())).toMatchObject({ dueAt });
    await pass(500);
    await until(async () => (await mailFailures()) === 1);
  });
});
