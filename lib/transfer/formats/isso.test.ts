import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { ok, withEmptySite } from '@/test/site';
import { imported, importedOnce, PRIVATE, refusalOf, scratchPath, storedComments, storedPosts } from '@/test/transfer';
import { importFile } from '../import/import-file';

withEmptySite();

const TABLES = `
  create table threads (id integer primary key, uri text unique, title text);
  create table comments (tid, id integer primary key, parent, created float, modified float, mode, remote_addr, text,
    author, email, website, likes default 0, dislikes default 0);
  insert into threads values (1, '/beans/', 'Beans'), (2, '/p%C3%A4rsnip.html', 'Untitled.'), (3, 'guestbook', null), (4, '/none/', 'None');
  insert into comments (tid, id, parent, created, modified, mode, remote_addr, text, author, email, likes, dislikes) values
    (1, 1, null, 1600000000.25, null, 4, '${PRIVATE.ip}', null, null, '${PRIVATE.email}', 0, 0),
    (1, 2, 1, 1600000100, 1600000200, 1, '', 'Soak *them*, <b>twice</b> in a Pot<T>', 'Tom &amp; Ida', null, 1, 4),
    (2, 3, null, 1600000300, null, 2, '', 'Use \`<b>\` *here*', 'Bo', null, 0, 0),
    (3, 4, null, 1600000400, null, 7, '', 'Hello', 'Cy', null, 0, 0)`;

function database(statements = TABLES) {
  const client = new Database(':memory:').exec(statements);
  return client.serialize();
}

test.each([
  ['plain', () => database()],
  ['in gzip', () => gzipSync(database())],
])('Isso’s database, %s, keeps its tree, pages, states and texts', async (_name, file) => {
  const summary = await importedOnce(file());
  expect(summary).toMatchObject({ format: 'isso', status: { visible: 1, pending: 2, deleted: 1 } });
  expect(summary.warnings.join()).toMatch(/status is unknown.*data-key.*“guestbook”/);
  expect(await storedPosts()).toMatchObject([
    { title: 'Beans', url: '/beans/' },
    { title: '/pärsnip.html' },
    { title: 'guestbook', url: null, embedKey: 'guestbook' },
  ]);
  expect(await storedComments()).toMatchObject([
    { status: 'deleted', createdAt: 1_600_000_000_250 },
    {
      ...{ parentId: 1, authorName: 'Tom & Ida', baseScore: -3, editedAt: 1_600_000_200_000 },
      html: '<p>Soak <em>them</em>, <b>twice</b> in a Pot&lt;T&gt;</p>',
    },
    { format: 'markdown', html: '<p>Use <code>&lt;b&gt;</code> <em>here</em></p>' },
    { status: 'pending' },
  ]);
});

test('a database with a write-ahead log is read with it, and one without is left as it was', async () => {
  const path = scratchPath('isso.db');
  const running = new Database(path).exec(`pragma journal_mode = wal; ${TABLES}`);
  expect(ok(await importFile(path, { dryRun: true })).read).toBe(4);
  running.close();
  const before = readFileSync(path);
  expect(ok(await importFile(path)).added).toBe(4);
  expect(readFileSync(path).equals(before)).toBe(true);
  expect(readdirSync(scratchPath('')).filter((name) => name.startsWith('isso'))).toEqual(['isso.db']);
});

test('another database, a cut one and one whose tables are views are refused', async () => {
  expect(await refusalOf(database('create table wl_Comment (id)'))).toContain('not Isso’s');
  expect(await refusalOf(database('create table log_entries (id)'))).toContain('thicket restore');
  expect(await refusalOf(database().subarray(0, 9_000))).toMatch(/damaged/);
  const views = `${TABLES}; alter table comments rename to hidden; create view comments as select * from hidden`;
  expect(await refusalOf(database(views))).toContain('not Isso’s');
});

test('the generic JSON counts its ids within each page, and says that its times have no zone', async () => {
  const comment = (text: string) => ({
    id: 0,
    author: 'Ann',
    email: PRIVATE.email,
    created: '2020-05-01 12:00:00',
    text,
  });
  const file = ['/a/', '/b/'].map((id) => ({ comments: [comment(`on ${id}`)], id, title: 'Same' }));
  expect((await imported(file, { dryRun: true })).warnings.join()).toContain('--time-zone');
  expect(await importedOnce(file, { timeZone: 'Europe/Paris' })).toMatchObject({
    format: 'isso',
    added: 2,
    warnings: [],
  });
  expect(await storedPosts()).toMatchObject([{ url: '/a/' }, { url: '/b/' }]);
  expect((await storedComments())[0].createdAt).toBe(Date.UTC(2020, 4, 1, 10));
});
