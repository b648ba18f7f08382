// Whether any one request can stall the site: its total time, and its longest hold of the server's event loop.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { closeSite, openSite } from '@/lib/site/open';
import { startPostgres } from '@/scripts/postgres.mjs';
import { setSettings } from '@/test/seed';
import { writeThreads } from '../pages/generate';
import { ms } from '../pages/report';
import { importInto } from '../pages/site';
import { alternate, median } from '../statistics';
import { CASES, type Case } from './cases';
import { newMember, WatchedSite } from './site';
import { updateOf } from './update';

export const ENGINES = { sqlite: 'SQLite', postgres: 'PostgreSQL' };

export interface BoundsOptions {
  thread?: string;
  engine?: keyof typeof ENGINES;
  only?: string[];
}

const ROUNDS = 5;
const TIMEOUT_MS = 60_000;
/** Some work, such as recording a visit, comes after the answer. */
const AFTERMATH_MS = 30;

export async function benchBounds(options: BoundsOptions): Promise<void> {
  if (options.engine !== 'postgres') await benchBoundsOn(JSON.stringify(options));
  if (options.engine === 'sqlite') return;
  // A process serves one engine.
  const { url, discard } = await startPostgres({ isDurable: true });
  try {
    const args = [fileURLToPath(import.meta.url), 'bounds-on', JSON.stringify(options)];
    const { status } = spawnSync(process.execPath, args, {
      env: { ...process.env, DATABASE_URL: url },
      stdio: 'inherit',
    });
    if (status !== 0) process.exitCode = 1;
  } finally {
    discard();
  }
}

/** Measures on the engine that the environment names. */
export async function benchBoundsOn(optionsJson: string): Promise<void> {
  const { thread, only }: BoundsOptions = JSON.parse(optionsJson);
  const scratch = mkdtempSync(join(tmpdir(), 'thicket-bench-'));
  const storage = { THICKET_DATA_DIR: scratch, DATABASE_URL: process.env.DATABASE_URL };
  try {
    const file = thread ? resolve(process.env.INIT_CWD ?? '', thread) : join(scratch, 'thread.jsonl');
    if (!thread) await writeThreads(file, [1_406], 1);
    const firstPage = importInto(storage, file).posts[0]?.path ?? '';
    await openSite(storage);
    await setSettings({ commentsPerMinute: 100_000, heavyRequestsPerMinute: 100_000 });
    const site = new WatchedSite(storage, await newMember());
    console.log(
      `| On ${ENGINES[storage.DATABASE_URL ? 'postgres' : 'sqlite']} | First page | Total | Longest hold | Target |`,
    );
    console.log('|---|--:|--:|--:|---|');
    const chosen = CASES.filter(({ name }) => only?.some((words) => name.includes(words)) ?? true);
    await measureAll(site, firstPage, chosen).finally(() => site.stop().then(closeSite));
    console.log();
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

async function measureAll(site: WatchedSite, firstPage: string, cases: Case[]): Promise<void> {
  const first = site.get(firstPage, 'Sign out');
  async function start(): Promise<void> {
    await site.start();
    // Next loads a route's code at its first request, which is no part of any case.
    for (const path of ['/api/v1/posts', '/search?q=a', '/fragments/comments/1', '/comments/1', '/posts/1/download'])
      await site.get(path, '')();
    await (
      await updateOf(site, firstPage)
    )();
    await alternate({ first }, { rounds: 0, warmUp: 60 });
  }

  await start();
  for (const subject of cases) {
    try {
      console.log(await measure(site, first, subject));
    } catch (error) {
      process.exitCode = 1;
      console.log(`| ${subject.name} | | | | **missed**: ${(error as Error).message.split('\n')[0]?.slice(0, 100)} |`);
      await start();
    }
  }
}

async function measure(site: WatchedSite, first: () => Promise<number>, subject: Case): Promise<string> {
  const [firsts, totals, holds]: [number[], number[], number[]] = [[], [], []];
  for (let round = 0; round < (subject.isOnce ? 1 : ROUNDS); round++) {
    const request = await subject.prepare(site, round);
    firsts.push((await alternate({ first }, { rounds: subject.isOnce ? 15 : 3, warmUp: 1 })).first);
    await site.longestHold();
    const timeout = sleep(TIMEOUT_MS, undefined, { ref: false }).then(() =>
      Promise.reject(new Error('No answer in time.')),
    );
    totals.push(await Promise.race([request(), timeout]));
    await sleep(AFTERMATH_MS);
    holds.push(await site.longestHold());
  }

  const [unit, total, hold] = [median(firsts), median(totals), median(holds)];
  const { hold: mostHold = 3, total: maxTotal } = subject;
  const isMet = hold <= mostHold * unit && total <= (maxTotal ?? Infinity) * unit;
  if (!isMet) process.exitCode = 1;
  const shown = (time: number): string => `${ms(time)}, ${(time / unit).toFixed(time < 10 * unit ? 1 : 0)}×`;
  const target = `${maxTotal ? `total ≤ ${maxTotal}` : `hold ≤ ${mostHold}`}×${isMet ? '' : ': **missed**'}`;
  return `| ${subject.name} | ${ms(unit)} | ${shown(total)} | ${shown(hold)} | ${target} |`;
}
