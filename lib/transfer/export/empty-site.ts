import { reader } from '@/db/engine/connection';
import { countMembers } from '@/db/queries/accounts/members';
import { hasAnyPost } from '@/db/queries/posts/posts';
import { config } from '@/lib/core/config/config';

/**
 * Returns a warning if the site has no post and no member. Every command creates a missing site, so an empty one often
 * means that the command ran in the wrong folder.
 */
export async function emptinessWarning(): Promise<string | undefined> {
  if ((await hasAnyPost(reader())) || (await countMembers(reader())) > 0) return undefined;
  const { DATABASE_URL, THICKET_DATA_DIR } = config();
  return DATABASE_URL
    ? 'The site that DATABASE_URL names is empty.'
    : `The site in ${THICKET_DATA_DIR} is empty. If yours is elsewhere, set THICKET_DATA_DIR.`;
}
