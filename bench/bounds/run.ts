// Checks that no single request can stall the site. One process serves everyone, so each case limits how long a request
// may block the event loop, or how long it may take in all. Limits are multiples of the time of the big thread's first
// page, signed in, which is measured just before each request.
import { setTimeout as sleep } from 'node:timers/promises';
import { closeSite, openSite } from '@/lib/site/open';
import { setSettings } from '@/test/seed';
import { ms } from '../pages/report';
import { importInto } from '../pages/site';
import { bigThreadFile, onEngines, type EngineName } from '../setup';
import { alternate, median } from '../statistics';
import { CASES, type Case } from './cases';
import { newMember, WatchedSite } from './site';
import { updateOf } from './update';

interface BoundsOptions {
  thread?: string;
  engine?: EngineName;
  only?: string[];
}

const ROUNDS = 5;
const TIMEOUT_MS = 60_000;
/** Some work, such as recording a visit, comes after the answer. */
const SETTLE_MS = 30;

export function benchBounds({ thread, engine, only }: BoundsOptions): Promise<void> {
  return onEngines(engine, async (storage, engineLabel) => {
    const firstPage = importInto(storage, await bigThreadFile(thread, storage.THICKET_DATA_DIR)).posts[0]?.path ?? '';
    await openSite(storage);
    await setSettings({ commentsPerMinute: 100_000, heavyRequestsPerMinute: 100_000 });
    const site = new WatchedSite(storage, await newMember());
    console.log(`| On ${engineLabel} | First page | Total | Longest block | Target |`);
    console.log('|---|--:|--:|--:|---|');
    const chosen = CASES.filter(({ name }) => only?.some((words) => name.includes(words)) ?? true);
    await measureAll(site, firstPage, chosen).finally(() => site.stop().then(closeSite));
    console.log();
  });
}

async function measureAll(site: WatchedSite, firstPage: string, cases: Case[]): Promise<void> {
  const first = site.get(firstPage, 'Sign out');
  async function start(): Promise<void> {
    await site.start();
    // Next loads a route's code at its first request, and that should not count towards any case.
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
  const [firsts, totals, blocks]: [number[], number[], number[]] = [[], [], []];
  for (let round = 0; round < (subject.isOnce ? 1 : ROUNDS); round++) {
    const request = await subject.prepare(site, round);
    firsts.push((await alternate({ first }, { rounds: subject.isOnce ? 15 : 3, warmUp: 1 })).first);
    await site.longestBlock();
    const timeout = sleep(TIMEOUT_MS, undefined, { ref: false }).then(() =>
      Promise.reject(new Error('No answer in time.')),
    );
    totals.push(await Promise.race([request(), timeout]));
    await sleep(SETTLE_MS);
    blocks.push(await site.longestBlock());
  }

  const [unit, total, block] = [median(firsts), median(totals), median(blocks)];
  const { maxBlock = 3, maxTotal } = subject;
  const isMet = block <= maxBlock * unit && total <= (maxTotal ?? Infinity) * unit;
  if (!isMet) process.exitCode = 1;
  const shown = (time: number): string => `${ms(time)}, ${(time / unit).toFixed(time < 10 * unit ? 1 : 0)}×`;
  const target = `${maxTotal ? `total ≤ ${maxTotal}` : `block ≤ ${maxBlock}`}×${isMet ? '' : ': **missed**'}`;
  return `| ${subject.name} | ${ms(unit)} | ${shown(total)} | ${shown(block)} | ${target} |`;
}
