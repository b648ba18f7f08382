import { sql } from 'drizzle-orm';
import type { Db } from '@/db/engine/engine';

export interface ChosenLanguages {
  /** The setting, unless it has never been changed. */
  site?: string;
  /** The choice of the member whose open session this is, if they have made one. */
  member?: string;
}

/** This runs for nearly every request, so it is one small statement. */
export async function readLanguages(db: Db, sessionHash = ''): Promise<ChosenLanguages> {
  const [[site, member] = []] = await db.values<[string | null, string | null]>(sql`
    select (select value from settings where name = 'language'),
      (select members.language from sessions join members on members.id = sessions.member_id
       where token_hash = ${sessionHash} and status = 'open' and expires_at > ${Date.now()})`);
  return { site: site ? JSON.parse(site) : undefined, member: member ?? undefined };
}
