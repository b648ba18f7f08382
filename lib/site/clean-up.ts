import { setTimeout as sleep } from 'node:timers/promises';
import { transaction } from '@/db/connection';
import { deleteExpired } from '@/db/erase';
import { log } from '../log';
import { eraseExpired } from '../moderation/erase';
import { discardOldUploads } from '../transfer/upload/discard';

/** Erases deleted text that is past its time, and forgets expired sessions, links, attempts and uploads. */
export async function cleanUp(now = Date.now()): Promise<void> {
  await transaction((tx) => deleteExpired(tx, now));
  await discardOldUploads(now);
  const erased = await eraseExpired(now, () => sleep(10));
  if (erased > 0) log.info({ erased }, 'erased deleted text');
}
