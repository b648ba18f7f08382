import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { reader, transaction } from '@/db/engine/connection';
import { findMember } from '@/db/queries/accounts/members';
import { outbox } from '@/db/schema';
import { makeCertificate } from '@/scripts/certificate.mjs';
import { mailServer, smtpAnswer } from '@/test/mail-server';
import { addMember, discardSite, openEmptySite } from '@/test/site';
import { logging } from '@/lib/core/runtime/logger';
import { config, setConfig } from '@/lib/core/config/config';
import { DAY, HOUR } from '@/lib/core/runtime/time';
import { deliverMail } from './deliver';
import { enqueue } from './enqueue';

let smtp, warn;

beforeEach(async () => {
  smtp = await mailServer();
  await openEmptySite({ SMTP_URL: smtp.url });
  warn = vi.spyOn(logging.logger, 'warn');
});

afterEach(async () => {
  vi.useRealTimers();
  await smtp.stop();
  await discardSite();
});

async function queueFor(name: string, columns = {}) {
  const member = await findMember(reader(), (await addMember(name, 'member', columns)).id);
  await transaction((tx) => enqueue(tx, member, () => ({ subject: 'Private matters', paragraphs: ['Text'] })));
}

const later = (ms: number) => vi.setSystemTime(Date.now() + ms);
const waiting = () => reader().select().from(outbox);
const logged = () => warn.mock.calls.map((line) => JSON.stringify(line));

const REFUSING = {
  MAIL: (answer) => ({ onMailFrom: (_from, _session, done) => done(smtpAnswer(answer)) }),
  RCPT: (answer) => ({ onRcptTo: (_to, _session, done) => done(smtpAnswer(answer)) }),
  DATA: (answer) => ({ onData: (stream, _session, done) => stream.resume().on('end', () => done(smtpAnswer(answer))) }),
};

test.each([
  ['RCPT', '550 5.1.0 <thicket@example.org>: Sender address rejected: User unknown'],
  ['RCPT', '550 Sender verify failed'],
  ['RCPT', '550 5.4.5 Daily user sending quota exceeded'],
  ['RCPT', '553 5.1.8 Domain does not exist'],
  ['RCPT', '550 Relaying denied'],
  ['RCPT', '550 Your IP is on a blocklist'],
  ['RCPT', '552 5.2.2 Mailbox full'],
  ['RCPT', '450 4.1.1 User unknown'],
  ['MAIL', '550 5.1.1 User unknown'],
  ['DATA', '451 4.3.0 Try again'],
  ['DATA', '554 Message rejected: Email address is not verified'],
])('mail whose %s is answered with “%s” is kept, and sent once the server takes it', async (command, answer) => {
  await smtp.start(REFUSING[command](answer));
  await queueFor('Ann');
  await deliverMail();
  await smtp.stop();
  await smtp.start();
  later(HOUR);
  await deliverMail();
  expect(smtp.to('ann@example.com')).toHaveLength(1);
  expect(logged()).toEqual([expect.stringContaining(answer.slice(0, 9))]);
});

test.each([
  ['RCPT', '550 5.1.1 <author@example.com>'],
  ['RCPT', '550 5.1.1 sender@relay.example does not exist'],
  ['RCPT', '556 5.1.10 Domain does not accept mail'],
  ['RCPT', '556 Domain does not accept mail'],
  ['RCPT', '501 5.1.3 Bad recipient address syntax'],
  ['RCPT', '550 No such user here'],
  ['DATA', '554 Transaction failed'],
  ['DATA', '554 5.7.1 Rejected as spam'],
  ['DATA', '552 5.3.4 Message too big'],
])('mail whose %s is answered with “%s” is given up', async (command, answer) => {
  await smtp.start(REFUSING[command](answer));
  await queueFor('Author');
  await deliverMail();
  expect([await waiting(), logged()]).toEqual([[], [expect.stringContaining('refused for good')]]);
});

test('mail expires five days after its first failure, however long it had waited before', async () => {
  await queueFor('Ann');
  for (const pause of [30 * DAY, 5 * DAY - HOUR]) {
    later(pause);
    await deliverMail();
    expect(await waiting()).toHaveLength(1);
  }
  later(2 * HOUR);
  await deliverMail();
  expect([await waiting(), logged().at(-1)]).toEqual([[], expect.stringMatching(/ECONNREFUSED.*expired/)]);
});

test('mail that one mailbox defers does not hold up the mail behind it', async () => {
  const onRcptTo = ({ address }, _session, done) =>
    done(address.startsWith('full') ? smtpAnswer('452 4.2.2 Over quota') : undefined);
  await smtp.start({ onRcptTo });
  for (const name of ['Full 1', 'Full 2', 'Ann']) await queueFor(name);
  await deliverMail();
  expect([smtp.to('ann@example.com').length, (await waiting()).length]).toEqual([1, 2]);
});

test('a server that is down is tried once a round, however much mail waits', async () => {
  for (const name of ['Ann', 'Bob']) await queueFor(name);
  await deliverMail();
  expect(logged()).toEqual([expect.stringContaining('ECONNREFUSED')]);
});

test('a self-signed STARTTLS certificate is named in the log', async () => {
  const { cert, key } = makeCertificate(config().THICKET_DATA_DIR, 'localhost');
  await smtp.start({ disabledCommands: [], cert: readFileSync(cert), key: readFileSync(key) });
  await queueFor('Ann');
  await deliverMail();
  expect(logged()).toEqual([expect.stringMatching(/self.signed certificate.*NODE_EXTRA_CA_CERTS/)]);
});

test('smtps:// to a port without TLS is named in the log', async () => {
  await smtp.start();
  setConfig({ ...config(), SMTP_URL: smtp.url.replace('smtp:', 'smtps:') });
  await queueFor('Ann');
  await deliverMail();
  expect(logged()).toEqual([expect.stringContaining('use smtp://')]);
});

test('a refused password is named in the log, which has neither it nor the user', async () => {
  const onAuth = ({ username, password }, _session, done) => done(smtpAnswer(`535 5.7.8 Bad ${username}, ${password}`));
  await smtp.start({ allowInsecureAuth: true, onAuth });
  setConfig({ ...config(), SMTP_URL: smtp.url.replace('//', '//carol:hunter%2F2@') });
  await queueFor('Ann');
  await deliverMail();
  expect(logged()).toEqual([expect.stringMatching(/535 5\.7\.8 Bad …, …”.*user or password/)]);
});

test.each([
  ['<kim.lee@clinic.example>: greylisted', '…: greylisted'],
  ['KIM.LEE@CLINIC.EXAMPLE forwards to kim@home.example', '… forwards to …'],
  ['Mailbox Kim.Lee at clinic.example is busy', 'Mailbox … at … is busy'],
  ['No answer from 192.0.2.7 or 2001:db8::7', 'No answer from … or …'],
  ['Scanning https://forum.example/reset?token=abc', 'Scanning …'],
  ['Held: [Thicket] Private matters', 'Held: …'],
  ['Matched "a few words" in the body', 'Matched … in the body'],
])('of the answer “%s”, the log and the outbox get “%s”', async (text, shown) => {
  await smtp.start(REFUSING.DATA(`451 4.7.1 ${text}`));
  await queueFor('Kim', { email: 'kim.lee@clinic.example' });
  await deliverMail();
  const cause = `The server answered DATA with “451 4.7.1 ${shown}”.`;
  expect(warn.mock.calls).toEqual([[{ mail: 1, cause }, 'mail will be retried']]);
  expect(await waiting()).toMatchObject([{ lastError: cause }]);
});
