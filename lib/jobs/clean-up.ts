import { engine, transaction } from '@/db/engine/connection';
import { deleteExpired } from '@/db/queries/moderation/erase';
import { finishDeletingAccounts } from '../accounts/delete-account';
import { rekeyArticles } from '../embed/rekey';
import { discardAbandonedImages } from '../images/uses';
import { discardOldUploads } from '../transfer/uploads/discard';
import { logger } from '../core/runtime/logger';
import { eraseExpired } from '../moderation/erase';
import { HOUR } from '../core/runtime/time';
import { claimOnce } from '../core/rate-limits/claim-once';

/**
 * Erases deleted text that is past the retention period, and deletes unused images and expired sessions, links and
 * attempts. It runs once an hour, on the first instance to ask. Returns whether it ran here.
 */
export async function cleanUp(): Promise<boolean> {
  // Uploads are local files, so every instance cleans up its own.
  await discardOldUploads();
  if (!(await transaction((tx) => claimOnce(tx, 'clean-up', HOUR)))) return false;
  await transaction((tx) => deleteExpired(tx, Date.now()));
  await finishDeletingAccounts();
  await rekeyArticles();
  if ((await discardAbandonedImages(Date.now())) > 0) await engine().scrub();
  const erased = await eraseExpired(Date.now());
  if (erased > 0) logger.info({ erased }, 'erased deleted text');
  return true;
}
