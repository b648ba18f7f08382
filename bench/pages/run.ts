import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { startPostgres } from '@/scripts/postgres.mjs';
import { startArticles } from './articles';
import { CASES, type Bench, type Subject } from './cases';
import { timeOf } from './fetch-page';
import { writeThreads } from './generate';
import { startTable } from './report';
import { commentCountOf, importInto, startSite, type SiteOptions, type SiteStorage } from './site';

export const PARTS = Object.keys(CASES) as (keyof typeof CASES)[];

export interface PageOptions {
  thread?: string;
  peer?: string;
  embedPeerSmall?: string;
  embedPeerBig?: string;
  release?: string;
  language?: string;
  only?: typeof PARTS;
  keep?: string;
}

/** npm runs scripts in the project's folder, and says where the person was. */
const fromCaller = (path: string): string => resolve(process.env.INIT_CWD ?? '', path);

function checkLoopback(option: string, url?: string): void {
  if (url === undefined) return;
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (parsed?.protocol !== 'http:' || !/^(127(\.\d+){3}|localhost|\[::1\])$/.test(parsed.hostname))
    throw new Error(`${option} must be an http URL on loopback.`);
}

function binOf(checkout: string): string {
  const bin = join(fromCaller(checkout), 'cli/bin.mjs');
  if (!existsSync(bin)) throw new Error(`--release must be a checkout of Thicket, and there is no ${bin}.`);
  return bin;
}

export async function benchPages(options: PageOptions): Promise<void> {
  const { thread, peer, embedPeerSmall, embedPeerBig, release, only = PARTS, keep } = options;
  checkLoopback('--peer', peer);
  checkLoopback('--embed-peer-small', embedPeerSmall);
  checkLoopback('--embed-peer-big', embedPeerBig);
  const releaseBin = release && binOf(release);
  const scratch = mkdtempSync(join(tmpdir(), 'thicket-bench-'));
  const file = thread ? fromCaller(thread) : join(scratch, 'thread.jsonl');
  if (!thread) await writeThreads(file, [1_406], 1);

  const endings: (() => unknown)[] = [];
  const endFrom = async (index: number): Promise<void> => {
    for (const end of endings.splice(index).reverse()) await end();
  };
  async function withBigThread(storage: SiteStorage, options?: SiteOptions): Promise<Subject> {
    const path = importInto(storage, file, options?.bin).posts[0]?.path ?? '';
    const site = await startSite(storage, options);
    endings.push(site.server.stop);
    return { site, path, comments: await commentCountOf(site, path) };
  }

  try {
    const main = await withBigThread({ THICKET_DATA_DIR: join(scratch, 'main') });
    const bench: Bench = {
      main,
      withBigThread,
      scratch,
      kept: keep ? fromCaller(keep) : scratch,
      peer: peer ? { url: peer, time: () => timeOf(peer, main) } : undefined,
      embedPeers: { small: embedPeerSmall, big: embedPeerBig },
      releaseBin,
      async startArticles() {
        const articles = await startArticles(file, mkdtempSync(join(scratch, 'articles-')), options.language);
        endings.push(articles.stop);
        return articles;
      },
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
