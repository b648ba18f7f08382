import { spawnSync } from 'node:child_process';
import fs, { readdirSync } from 'node:fs';
import { hostname } from 'node:os';
import { expect, test, vi } from 'vitest';
import { transaction } from '@/db/engine/connection';
import { updateJob } from '@/db/queries/transfer/jobs';
import { addMember, ok, withEmptySite } from '@/test/site';
import { storedComments } from '@/test/transfer';
import type { Actor } from '@/lib/access/viewer';
import { DAY } from '@/lib/core/runtime/time';
import { discardJob, discardOldUploads } from './discard';
import { INTERRUPTED, loadJob, loadJobs, uploadPath } from './job';
import { receiveUpload, MAX_UPLOAD_BYTES } from './receive';
import { runJob } from './run';
import { rerunJob } from './start';

withEmptySite();

const CSV = 'id,date,body\n1,04/03/2024,a\n';
const later = () => {};

function upload(actor: Actor, parts: (string | Buffer)[], { name = 'Café.csv', fields = {}, isWhole = true } = {}) {
  const head = (disposition: string) => `--edge\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n`;
  const rest = Object.entries(fields).map(([field, value]) => `${head(`name="${field}"`)}${value}\r\n`);
  async function* body() {
    for (const part of [head(`name="file"; filename="${name}"`), ...parts]) yield Buffer.from(part);
    if (isWhole) yield Buffer.from(`\r\n${rest.join('')}--edge--\r\n`);
  }
  return receiveUpload(actor, { contentType: 'multipart/form-data; boundary=edge', body: body() }, later);
}

test('one upload serves a failed run, a dry run and the import, and is then deleted', async () => {
  const admin = await addMember('Ada', 'admin');
  const id = ok(await upload(admin, [CSV]));
  const ran = () => runJob(id).then(async () => ok(await loadJob(admin, id)));
  expect(await ran()).toMatchObject({ run: { phase: 'failed', message: expect.stringContaining('ambiguous') } });

  ok(await rerunJob(admin, id, { dateOrder: 'dmy', dryRun: true }, later));
  expect(await ran()).toMatchObject({ hasFile: true, run: { summary: { added: 1, posts: [{ title: 'Café' }] } } });
  expect(await storedComments()).toEqual([]);

  ok(await rerunJob(admin, id, { dateOrder: 'dmy' }, later));
  expect(await ran()).toMatchObject({ hasFile: false, run: { phase: 'done' } });
  expect(await storedComments()).toHaveLength(1);
  expect(await rerunJob(admin, id, {}, later)).toMatchObject({ code: 'conflict' });
});

test("the form's options come with the file", async () => {
  const admin = await addMember('Ada', 'admin');
  await runJob(ok(await upload(admin, [CSV], { fields: { dateOrder: 'mdy', run: 'import' } })));
  expect(await storedComments()).toMatchObject([{ createdAt: Date.UTC(2024, 3, 3) }]);
});

test('the form takes a depth, an inner key and two flags as its columns', async () => {
  const rows = [0, 1].map((step) => ({ text: 'a', step, by: { handle: 'ann' }, gone: step === 0, moderated: false }));
  const map = 'depth=step, author=by.handle, deleted=gone, deleted=moderated';
  const admin = await addMember('Ada', 'admin');
  await runJob(ok(await upload(admin, [JSON.stringify(rows)], { fields: { map, run: 'import' } })));
  expect(await storedComments()).toMatchObject([{ status: 'deleted' }, { parentId: 1, authorName: 'ann' }]);
});

test.each<[string, string | Buffer, Record<string, string>]>([
  ['“Day first” under “Order of dates”', CSV, {}],
  ['body=COLUMN under “Columns”', 'a,b\n1,2\n', {}],
  ['The option “Columns” names “--force”', CSV, { map: 'body=--force' }],
  ['The option “Time zone” must be', CSV, { timeZone: 'Mars' }],
  ['use the option “Import even if most parents are missing”', 'id,parent,body\n1,8,a\n2,9,b\n', {}],
  ['use the option “Encoding”', Buffer.from('body\ncaf\xe9\n', 'latin1'), {}],
])('a message names the form’s field and no flag: %s', async (message, content, fields) => {
  const admin = await addMember('Ada', 'admin');
  const id = ok(await upload(admin, [content], { fields }));
  await runJob(id);
  const run = JSON.stringify(ok(await loadJob(admin, id)).run);
  expect(run).toContain(message);
  expect(run).not.toContain(' --');
});

test('only admins can upload, look, run or discard', async () => {
  const id = ok(await upload(await addMember('Ada', 'admin'), [CSV]));
  for (const actor of [null, await addMember('Bob'), await addMember('Mo', 'moderator')]) {
    const results = [
      upload(actor, [CSV]),
      loadJob(actor, id),
      loadJobs(actor),
      rerunJob(actor, id, {}, later),
      discardJob(actor, id),
    ];
    for (const result of results) expect(await result).toMatchObject({ code: actor ? 'forbidden' : 'signed-out' });
  }
  expect(readdirSync(uploadPath())).toHaveLength(1);
});

test('an upload without a file, cut short or over the limit is refused, and leaves nothing behind', async () => {
  const admin = await addMember('Ada', 'admin');
  const tooMuch = [...Array(MAX_UPLOAD_BYTES >> 20).fill(Buffer.alloc(1 << 20, 'x')), 'x'];
  expect(await upload(admin, [], { name: '' })).toMatchObject({ field: 'missing' });
  expect(await upload(admin, [CSV], { isWhole: false })).toMatchObject({ field: 'broken' });
  expect(await upload(admin, tooMuch)).toMatchObject({ field: 'large' });
  expect([readdirSync(uploadPath()), ok(await loadJobs(admin))]).toEqual([[], []]);
});

test('an upload that breaks off before a slow disk has created its file leaves nothing behind', async () => {
  const admin = await addMember('Ada', 'admin');
  const open = vi.spyOn(fs, 'open').mockImplementation((...args) => {
    open.mockRestore();
    setTimeout(fs.open, 100, ...args);
  });
  const close = vi.spyOn(fs, 'close');
  expect(await upload(admin, [CSV], { isWhole: false })).toMatchObject({ field: 'broken' });
  await expect.poll(() => close).toHaveBeenCalled();
  close.mockRestore();
  expect(readdirSync(uploadPath())).toEqual([]);
});

test('a running job is not started twice or discarded, until its process has gone', async () => {
  const admin = await addMember('Ada', 'admin');
  const id = ok(await upload(admin, [CSV]));
  ok(await rerunJob(admin, id, {}, () => expect.unreachable()));
  expect(await discardJob(admin, id)).toMatchObject({ code: 'conflict' });

  const { pid } = spawnSync(process.execPath, ['--version']);
  const [file] = readdirSync(uploadPath());
  await transaction((tx) =>
    updateJob(tx, id, { upload: file, host: hostname(), options: {}, run: { phase: 'running', pid } }),
  );
  expect(ok(await loadJob(admin, id)).run).toEqual({ phase: 'failed', message: INTERRUPTED });
  ok(await discardJob(admin, id));
  expect(readdirSync(uploadPath())).toEqual([]);
});

test('a forgotten upload is deleted after a day', async () => {
  ok(await upload(await addMember('Ada', 'admin'), [CSV]));
  await discardOldUploads(Date.now() + DAY / 2);
  expect(readdirSync(uploadPath())).toHaveLength(1);
  await discardOldUploads(Date.now() + 2 * DAY);
  expect(readdirSync(uploadPath())).toEqual([]);
});
