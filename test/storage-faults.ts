// Real faults of storage, which need no privileges.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, closeSync, openSync, rmSync, truncateSync, statSync, writeSync } from 'node:fs';
import Database from 'better-sqlite3';
import { expect, onTestFinished } from 'vitest';

const PAGE_BYTES = 4096;
const mounting = (folder: string) => [
  '-Urm',
  'sh',
  '-c',
  'mount -t tmpfs -o size=8m tmpfs "$0" && echo && cat',
  folder,
];

/** Only Linux has user namespaces, and some distributions forbid them. */
export const canMount = spawnSync('unshare', mounting('/tmp'), { input: '' }).status === 0;

/**
 * Mounts an empty disk of 8 MB on `folder` until the test ends. Only commands started through `launcher` see it there.
 * This process sees it at `outside`, although SQLite does not.
 */
export async function smallDisk(folder: string) {
  const holder = spawn('unshare', mounting(folder), { stdio: ['pipe', 'pipe', 'inherit'] });
  onTestFinished(() => void holder.kill());
  await once(holder.stdout, 'data');
  const outside = `/proc/${holder.pid}/root${folder}`;
  const filler = `${outside}/filler`;
  return {
    outside,
    launcher: ['nsenter', `--target=${holder.pid}`, '--user', '--mount', '--preserve-credentials'],
    fill(freeBytes = 0) {
      expect(() => appendFileSync(filler, Buffer.alloc(8 * 1024 * 1024))).toThrow('ENOSPC');
      truncateSync(filler, statSync(filler).size - freeBytes);
    },
    free: () => rmSync(filler),
  };
}

/** Overwrites three pages of a table's rows. The database must be closed. */
export function damagePages(file: string, table: string) {
  const client = new Database(file);
  const query = "select pageno from dbstat where name = ? and pagetype = 'leaf' limit 3";
  const pages = client.prepare<[string], number>(query).pluck().all(table);
  client.close();
  const descriptor = openSync(file, 'r+');
  for (const page of pages) writeSync(descriptor, Buffer.alloc(PAGE_BYTES, 7), 0, PAGE_BYTES, (page - 1) * PAGE_BYTES);
  closeSync(descriptor);
}
