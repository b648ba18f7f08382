// Builds files to import, and inspects the results.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { reader } from '@/db/engine/connection';
import { comments, posts } from '@/db/schema';
import { importFile } from '@/lib/transfer/import/import-file';
import { config } from '@/lib/core/config/config';
import { ok } from './site';

type Content = string | Buffer | object;
type Options = Parameters<typeof importFile>[1];

export function scratchPath(name: string) {
  return join(config().THICKET_DATA_DIR, name);
}

export function fileWith(content: Content, name = 'notes.txt') {
  const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
  writeFileSync(scratchPath(name), isRaw ? content : JSON.stringify(content));
  return scratchPath(name);
}

export async function imported(content: Content, options: Options = {}) {
  return ok(await importFile(fileWith(content), options));
}

/** Returns the message with which the file is refused. Fails if it is accepted, or if the site changed. */
export async function refusalOf(content: Content, options: Options = {}) {
  const size = async () => (await storedPosts()).length + (await storedComments()).length;
  const before = await size();
  const result = await importFile(fileWith(content), options);
  if (result.ok) throw new Error(`Imported: ${JSON.stringify(result.value)}`);
  if ((await size()) !== before) throw new Error('A refused import changed the site');
  return result.message;
}

export async function storedComments() {
  return reader().select().from(comments).orderBy(comments.id);
}

export async function storedPosts() {
  return reader().select().from(posts).orderBy(posts.id);
}

/** Each comment's text, with its parent's. */
export async function parentsByText() {
  const rows = await storedComments();
  const text = new Map(rows.map(({ id, body }) => [id, body.replace(/<\/?p>/g, '')]));
  return Object.fromEntries(rows.map(({ id, parentId }) => [text.get(id), parentId && text.get(parentId)]));
}

/** Rows from `[id, parent]` pairs, whose texts are "c" and the id. */
export function rowsOf(...links: [id: number | string, parent?: number | string | null][]) {
  return links.map(([id, parent_id = null]) => ({ id, parent_id, body: `c${id}` }));
}

export function elements(fields: Record<string, unknown>, prefix = '') {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return given.map(([name, value]) => `<${prefix}${name}>${value}</${prefix}${name}>`).join('\n');
}

export function wxrComment(id: number, fields: Record<string, unknown> = {}) {
  const usual = { id, author: 'Ann', date_gmt: '2020-05-01 10:00:00', approved: 1, parent: 0, content: `c${id}` };
  return `<wp:comment>${elements({ ...usual, ...fields }, 'wp:comment_')}</wp:comment>`;
}

export function wxrItem(id: number, comments: string[] = [], fields: Record<string, unknown> = {}) {
  const usual = { title: `Post ${id}`, 'wp:post_id': id, 'wp:post_type': 'post', 'wp:status': 'publish' };
  return `<item>${elements({ ...usual, ...fields })}\n${comments.join('\n')}</item>`;
}

export function wxr(items: string[], site = 'https://blog.example.com') {
  return `<?xml version="1.0" encoding="UTF-8"?>
<rss xmlns:wp="http://wordpress.org/export/1.2/"><channel><link>${site}</link>\n${items.join('\n')}</channel></rss>`;
}

export function jsonLines(...values: unknown[]) {
  return values.map((value) => `${JSON.stringify(value)}\n`).join('');
}

/** Imports a file twice. Fails if the second run adds anything, or if a sample email address or IP has been stored. */
export async function importedOnce(content: Content, options: Options = {}) {
  const summary = await imported(content, options);
  const again = await imported(content, options);
  if (again.added !== 0 || again.existing !== summary.added)
    throw new Error(`A second run gave ${JSON.stringify(again)}`);
  const stored = JSON.stringify([summary, await storedPosts(), await storedComments()]);
  if (stored.includes(PRIVATE.email) || stored.includes(PRIVATE.ip)) throw new Error('Private data was stored');
  return summary;
}

export const PRIVATE = { email: 'ann@example.com', ip: '192.0.2.7' };

/** Waline's export of `[id, parent, page]` triples, whose texts are "c" and the id. */
export function walineExport(...links: [id: number, parent?: number | null, page?: string][]) {
  const Comment = links.map(([objectId, pid = null, url = '/beans/']) => ({
    ...{ objectId, pid, url, nick: 'Ann', comment: `c${objectId}` },
    insertedAt: new Date(1.6e12 + objectId * 100_000).toISOString(),
  }));
  return { type: 'waline', version: 1, data: { Comment } };
}
