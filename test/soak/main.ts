// What `npm run soak` runs, once scripts/soak.mjs has chosen the engine and copied the build.
import { count } from '@/lib/core/count';
import { config } from '@/lib/core/config/config';
import { MINUTE } from '@/lib/core/runtime/time';
import { discardSite, openEmptySite } from '../site';
import { soak, type Tally } from './soak';

const KILLS_PER_LINE = 50;
/** With the number of kills, this bounds the whole run. */
const MAX_ROUND_MS = 2 * MINUTE;

export async function runSoak(options: { kills: number; seed: number; bin: string }) {
  await openEmptySite();
  const started = performance.now();
  const progress = ({ kills, acknowledged }: Tally) => {
    const seconds = (performance.now() - started) / 1000 / kills;
    return `${count(kills, 'kill')}, ${seconds.toFixed(2)} s each, and ${count(acknowledged, 'acknowledged comment')}.`;
  };
  function fail(why: string): never {
    console.error(`The soak failed. ${why}`);
    if (!config().DATABASE_URL) console.error(`The site's data is kept in ${config().THICKET_DATA_DIR}.`);
    process.exit(1);
  }
  const watchdog = setTimeout(fail, MAX_ROUND_MS, `A round took over ${MAX_ROUND_MS / MINUTE} minutes.`);

  const tally = await soak({
    ...options,
    afterKill(tally) {
      watchdog.refresh();
      if (tally.kills % KILLS_PER_LINE === 0 && tally.kills < options.kills) console.log(progress(tally));
    },
  }).catch((error: Error) => fail(error.message));
  clearTimeout(watchdog);

  console.log(`${progress(tally)} All are there, and the database is sound.`);
  console.log(
    `The kills cut off ${count(tally.inFlight, 'write')} in flight, ${tally.unacknowledged} of them after the commit.`,
  );
  if (tally.misses > 0) console.log(`Not counted: ${count(tally.misses, 'kill')} with no write in flight.`);
  await discardSite();
}
