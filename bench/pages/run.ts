import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { startPostgres } from '@/scripts/postgres.mjs';
import { CASES, type Bench, type Subject } from './cases';
import { timeOf } from './fetch-page';
import { writeThreads } from './generate';
import { startTable } from './report';
import { importInto, startSite, type Place } from './site';

export const PARTS = Object.keys(CASES) as (keyof typeof CASES)[];

export interface PageOptions {
  thread?: string;
  peer?: string;
  only?: typeof PARTS;
  keep?: string;
}

/** npm runs scripts in the project's folder, and says where the person was. */
const fromCaller = (path: string): string => resolve(process.env.INIT_CWD ?? '', path);

export async function benchPages({ thread, peer, only = PARTS, keep }: PageOptions): Promise<void> {
  if (peer && !/^http:\/\/(127(\.\d+){3}|localhost|\[::1\])[:/]/.test(peer))
    throw new Error('--peer must be an http address on loopback.');
  const scratch = mkdtempSync(join(tmpdir(), 'thicket-bench-'));
  const file = thread ? fromCaller(thread) : join(scratch, 'thread.jsonl');
  if (!thread) await writeThreads(file, [1_406], 1);

  const endings: (() => unknown)[] = [];
  const endFrom = async (index: number): Promise<void> => {
    for (const end of endings.splice(index).reverse()) await end();
  };
  async function withBigThread(place: Place): Promise<Subject> {
    const path = importInto(place, file).posts[0]?.path ?? '';
    const site = await startSite(place);
    endings.push(site.server.stop);
    const { commentCount } = await (await fetch(`${site.server.url}/api/v1${path}`)).json();
    return { site, path, comments: commentCount };
  }

  try {
    const main = await withBigThread({ THICKET_DATA_DIR: join(scratch, 'main') });
    const bench: Bench = {
      main,
      withBigThread,
      scratch,
      kept: keep ? fromCaller(keep) : scratch,
      peer: peer ? { url: peer, time: () => timeOf(peer, main) } : undefined,
      async startPostgres() {
        const postgres = await startPostgres({ isDurable: true });
        endings.push(postgres.discard);
        return postgres.url;
      },
    };
    startTable();
    for (const part of only) {
      await CASES[part](bench);
      await endFrom(1);
    }
  } finally {
    await endFrom(0);
    rmSync(scratch, { recursive: true });
  }
}
