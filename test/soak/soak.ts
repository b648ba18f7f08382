// Repeatedly kills a real server during writes, and checks that no acknowledged write is lost. Only Thicket is killed,
// not PostgreSQL or the operating system, so this says nothing about a power cut.
import { closeSite, openSite } from '@/lib/site/open';
import { apiMember, compareWithStored, type Acknowledged } from '../crowd';
import { seededRandom } from '../random';
import { seedPost, setSettings } from '../seed';
import { startServer, thicket } from '../server';
import { siteEnvironment, withoutThisProcess } from '../site';
import { killDuringWrites } from './kill';

const WRITERS = 6;
/**
 * Each kill follows a random number of responses and then a random delay. Counting responses makes a slow machine write
 * as much as a fast one.
 */
const MAX_ANSWERS = 20;
const MAX_DELAY_MS = 30;
/** `thicket check` needs its own process. Faults do not go away, so it need not run after every kill. */
const KILLS_PER_CHECK = 50;
/** How many kills in a row may find no write in flight. */
const MAX_MISSES = 10;

export interface Tally {
  /** Counts only the kills that interrupted a write. */
  kills: number;
  misses: number;
  inFlight: number;
  acknowledged: number;
  /** Writes in flight that were killed between their commit and their answer. */
  unacknowledged: number;
}

interface Options {
  kills: number;
  seed: number;
  /** The `thicket` command to run, if not this checkout's. */
  bin?: string;
  afterKill?: (tally: Tally) => void | Promise<void>;
}

/** Works on the open site, which should have no comments. Throws at the first loss or fault. */
export async function soak({ kills, seed, bin, afterKill }: Options): Promise<Tally> {
  await setSettings({ commentsPerMinute: 100_000 });
  const [postId, environment, random] = [await seedPost(), siteEnvironment(), seededRandom(seed)];
  const members = [];
  for (let index = 0; index < WRITERS; index++) members.push(await apiMember(`Writer ${index}`));
  const acknowledged: Acknowledged = new Map();
  const tally: Tally = { kills: 0, misses: 0, inFlight: 0, acknowledged: 0, unacknowledged: 0 };

  /** The server has already restarted, so it recovered the database before this process opens it. */
  async function verify() {
    await openSite({ ...environment, THICKET_LOG_LEVEL: 'silent' });
    const { losses, unacknowledged } = await compareWithStored(acknowledged).finally(closeSite);
    if (losses.length > 0) throw new Error(`After kill ${tally.kills}:\n${losses.slice(0, 10).join('\n')}`);
    tally.unacknowledged = unacknowledged;
    if (tally.kills === kills || (tally.kills > 0 && tally.kills % KILLS_PER_CHECK === 0)) {
      const { status, stdout, stderr } = thicket(['check'], environment, undefined, bin);
      if (status !== 0) throw new Error(`After kill ${tally.kills}, thicket check says:\n${stdout}${stderr}`);
    }
  }

  return withoutThisProcess(async () => {
    for (let missesInRow = 0; missesInRow < MAX_MISSES;) {
      const server = await startServer(environment, [], bin);
      try {
        await verify();
        if (tally.kills === kills) return tally;
        const writers = members.map((member) => member(server.url));
        const moment = { answers: Math.ceil(random() * MAX_ANSWERS), delayMs: random() * MAX_DELAY_MS };
        const inFlight = await killDuringWrites(server, writers, postId, acknowledged, moment);
        missesInRow = inFlight > 0 ? 0 : missesInRow + 1;
        tally[inFlight > 0 ? 'kills' : 'misses']++;
        tally.inFlight += inFlight;
        tally.acknowledged = acknowledged.size;
      } finally {
        await server.stop('SIGKILL');
      }
      await afterKill?.(tally);
    }
    throw new Error(`${MAX_MISSES} kills in a row found no write in flight.`);
  });
}
