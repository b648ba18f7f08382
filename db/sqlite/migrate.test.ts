import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { migrate } from './migrate';

const FIRST = ['create table notes (text)', "insert into notes values ('kept')"];
const SECOND = ["update notes set text = 'changed'"];

let folder: string;
let file: string;
beforeEach(async () => {
  folder = mkdtempSync(join(tmpdir(), 'thicket-test-'));
  file = join(folder, 'thicket.db');
  await migrate(file, [FIRST]);
});
afterEach(() => rmSync(folder, { recursive: true }));

function stateOf(path: string) {
  const client = new Database(path);
  const state = [
    client.pragma('user_version', { simple: true }),
    client.prepare('select text from notes').pluck().get(),
  ];
  client.close();
  return state;
}

test('a new or current database needs no backup', async () => {
  await migrate(file, [FIRST]);
  expect(existsSync(join(folder, 'backups'))).toBe(false);
});

test('a migration first copies the database as it was', async () => {
  await migrate(file, [FIRST, SECOND]);
  expect(stateOf(file)).toEqual([2, 'changed']);
  expect(stateOf(join(folder, 'backups/before-migration-2.db'))).toEqual([1, 'kept']);
});

test('a migration that fails halfway changes nothing', async () => {
  await expect(migrate(file, [FIRST, [...SECOND, 'nonsense']])).rejects.toThrow('syntax error');
  expect(stateOf(file)).toEqual([1, 'kept']);
});

test('a database from a newer version is refused, and keeps every byte', async () => {
  await migrate(file, [FIRST, SECOND]);
  const before = readFileSync(file);
  await expect(migrate(file, [FIRST])).rejects.toThrow('newer Thicket');
  expect(readFileSync(file).equals(before)).toBe(true);
});
