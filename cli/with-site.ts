import { emptinessWarning } from '@/lib/transfer/export/empty-site';
import { closeSite, openSite } from '@/lib/site/open';
import { fullDiskWarning } from '@/lib/site/storage-messages';

/** Keeps the database open while a command runs. */
export async function withSite(work: () => Promise<void>): Promise<void> {
  await openSite();
  try {
    await work();
    const warning = await fullDiskWarning();
    if (warning) console.error(`thicket: ${warning}`);
  } finally {
    await closeSite();
  }
}

/** Like `withSite`, but warns if the site is empty, because the command has then probably run in the wrong folder. */
export function withEmptinessWarning(work: () => Promise<void>): Promise<void> {
  return withSite(async () => {
    await work();
    const warning = await emptinessWarning();
    if (warning) console.error(`thicket: ${warning}`);
  });
}
