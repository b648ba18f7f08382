// Measures how the rest of a site responds while a moderator deletes a very large subtree.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { loadForm } from '@/test/forms';
import { median, timed } from '../statistics';
import type { Subject } from './cases';
import { commentIdsIn, fetchPage, timeOf } from './fetch-page';
import { importInto, type SiteStorage } from './site';

export const SUBTREE = 90_000;
const READERS = 4;
/** Each reader pauses between requests, to leave CPU time for the delete. */
const PAUSE_MS = 20;
/** The reply is sent once the delete holds its locks. */
const REPLY_AFTER_MS = 200;
const ROUNDS = 3;

export interface DuringDelete {
  total: number;
  served: number;
  longestWait: number;
  replyTime: number;
}

/** Imports a post whose comments form one subtree, with five replies to each. Returns its path. */
export async function importSubtree(storage: SiteStorage, scratch: string): Promise<string> {
  const file = join(scratch, 'subtree.jsonl');
  const rows = Array.from({ length: SUBTREE }, (_, index) => {
    const parent_id = index === 0 ? null : Math.ceil(index / 5);
    return `${JSON.stringify({ id: index + 1, parent_id, post: 'A subtree', author: 'Sample', body: `Number ${index}` })}\n`;
  });
  await writeFile(file, rows.join(''));
  return importInto(storage, file).posts[0]?.path ?? '';
}

/** Signed-out readers ask for the big thread's first page, and one member replies to it. Returns medians. */
export async function whileDeleting(
  { site: { server, adminCookie }, path }: Subject,
  subtreePath: string,
  reply: () => Promise<string>,
): Promise<DuringDelete> {
  const [rootId] = commentIdsIn((await fetchPage(server.url + subtreePath)).html);
  const sendDelete = await loadForm(`${server.url}/comments/${rootId}/delete`, 'scope', adminCookie);

  async function round(): Promise<DuringDelete> {
    const waits: number[] = [];
    let [served, isOver] = [0, false];
    async function read(): Promise<void> {
      for (; !isOver; await sleep(PAUSE_MS)) {
        waits.push(await timeOf(server.url + path, { comments: 1 }));
        if (!isOver) served++;
      }
    }
    const [total, replyTime] = await Promise.all([
      timed(() => sendDelete({ scope: 'subtree' })).finally(() => (isOver = true)),
      sleep(REPLY_AFTER_MS).then(() => timed(reply)),
      ...Array.from({ length: READERS }, read),
    ]);
    await expectComments(0);
    await undoLatest();
    await expectComments(SUBTREE);
    return { total, served, longestWait: Math.max(...waits), replyTime };
  }

  async function undoLatest(): Promise<void> {
    const log = `${server.url}/admin/log`;
    const button = /<button[^>]* name="undo"[^>]*>/.exec((await fetchPage(log, adminCookie)).html)?.[0] ?? '';
    const send = await loadForm(log, 'undo', adminCookie);
    await send({ undo: /value="(\d+)"/.exec(button)?.[1] ?? '' });
  }

  async function expectComments(expected: number): Promise<void> {
    const { commentCount } = await (await fetch(`${server.url}/api/v1${subtreePath}`)).json();
    if (commentCount !== expected) throw new Error(`The subtree has ${commentCount} comments, not ${expected}.`);
  }

  const rounds: DuringDelete[] = [];
  for (let done = -1; done < ROUNDS; done++) rounds.push(await round());
  const middle = (name: keyof DuringDelete): number => median(rounds.slice(1).map((one) => one[name]));
  return {
    total: middle('total'),
    served: middle('served'),
    longestWait: middle('longestWait'),
    replyTime: middle('replyTime'),
  };
}
