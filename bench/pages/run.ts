import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { startPostgres } from '@/scripts/postgres.mjs';
import { bigThreadFile, fromCaller, inTemporaryFolder } from '../setup';
import { startArticles } from './articles';
import { CASES, type Bench, type Subject } from './cases';
import { timeOf } from './fetch-page';
import { startTable } from './report';
import { commentCountOf, importInto, startSite, type SiteOptions, type SiteStorage } from './site';

export const PARTS = Object.keys(CASES) as (keyof typeof CASES)[];

interface PageOptions {
  thread?: string;
  peer?: string;
  embedPeerSmall?: string;
  embedPeerBig?: string;
  language?: string;
  only?: typeof PARTS;
  keep?: string;
}

function checkLoopback(option: string, url?: string): void {
  if (url === undefined) return;
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (parsed?.protocol !== 'http:' || !/^(127(\.\d+){3}|localhost|\[::1\])$/.test(parsed.hostname))
    throw new Error(`${option} must be an http URL on loopback.`);
}

export function benchPages(options: PageOptions): Promise<void> {
  checkLoopback('--peer', options.peer);
  checkLoopback('--embed-peer-small', options.embedPeerSmall);
  checkLoopback('--embed-peer-big', options.embedPeerBig);
  return inTemporaryFolder((scratch) => runParts(options, scratch));
}

async function runParts(options: PageOptions, scratch: string): Promise<void> {
  const { thread, peer, embedPeerSmall, embedPeerBig, only = PARTS, keep } = options;
  const file = await bigThreadFile(thread, scratch);
  const cleanups: (() => unknown)[] = [];
  const cleanUpFrom = async (index: number): Promise<void> => {
    for (const cleanUp of cleanups.splice(index).reverse()) await cleanUp();
  };
  async function withBigThread(storage: SiteStorage, options?: SiteOptions): Promise<Subject> {
    const path = importInto(storage, file).posts[0]?.path ?? '';
    const site = await startSite(storage, options);
    cleanups.push(site.server.stop);
    return { site, path, comments: await commentCountOf(site, path) };
  }

  try {
    const main = await withBigThread({ THICKET_DATA_DIR: join(scratch, 'main') });
    const bench: Bench = {
      main,
      withBigThread,
      scratch,
      largeSites: keep ? fromCaller(keep) : scratch,
      peer: peer ? { url: peer, time: () => timeOf(peer, main) } : undefined,
      embedPeers: { small: embedPeerSmall, big: embedPeerBig },
      async startArticles() {
        const articles = await startArticles(file, mkdtempSync(join(scratch, 'articles-')), options.language);
        cleanups.push(articles.stop);
        return articles;
      },
      async startPostgres() {
        const postgres = await startPostgres({ isDurable: true });
        cleanups.push(postgres.discard);
        return postgres.url;
      },
    };
    startTable();
    for (const part of only) {
      await CASES[part](bench);
      await cleanUpFrom(1);
    }
  } finally {
    await cleanUpFrom(0);
  }
}
