import { reader } from '@/db/connection';
import { countMembers } from '@/db/members';
import { hasAnyPost } from '@/db/posts';
import { config } from './config';

/**
 * A warning, if the site has no post and no member. Every command creates a site where it finds none, so this is what
 * one that runs in the wrong folder sees.
 */
export async function emptinessWarning(): Promise<string | undefined> {
  if ((await hasAnyPost(reader())) || (await countMembers(reader())) > 0) return undefined;
  const { DATABASE_URL, THICKET_DATA_DIR } = config();
  return DATABASE_URL
    ? 'The site that DATABASE_URL names is empty.'
    : `The site in ${THICKET_DATA_DIR} is empty. If yours is elsewhere, set THICKET_DATA_DIR.`;
}
