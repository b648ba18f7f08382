// The recorded releases. Each folder beside this file is one.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { emptyStorage } from '../site';
import { withPostgres, type Location } from './stored-rows';

const FOLDER = fileURLToPath(new URL('.', import.meta.url));

export const RELEASES = readdirSync(FOLDER, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);

// With no releases, the tests would pass without checking anything.
if (RELEASES.length === 0) throw new Error('No release has been recorded');

export function fixturePath(release: string, file: string) {
  return join(FOLDER, release, file);
}

export function readFixture(release: string, file: `${string}.json`) {
  return JSON.parse(readFileSync(fixturePath(release, file), 'utf8'));
}

/** A copy of the release's database on the engine under test, not yet opened or migrated. */
export async function copyOfDatabase(release: string): Promise<Location> {
  const location = await emptyStorage();
  const read = (file: string) => readFileSync(fixturePath(release, file));
  if (location.DATABASE_URL)
    await withPostgres(location.DATABASE_URL, (client) => client.query(read('postgres.sql').toString()));
  else writeFileSync(join(location.THICKET_DATA_DIR, 'thicket.db'), gunzipSync(read('sqlite.db.gz')));
  return location;
}
