import { closeSite, openSite } from '@/lib/site/open';

/** Opens the database for the length of a command. */
export async function withSite(work: () => Promise<void>): Promise<void> {
  await openSite();
  try {
    await work();
  } finally {
    await closeSite();
  }
}
