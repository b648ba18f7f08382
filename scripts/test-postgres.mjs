// `npm run test:postgres`: the unit tests that depend on the engine, and two instances in a browser, on a real PostgreSQL.
import { findBrowser } from './browser.mjs';
import { buildCommand, buildSite, installPackages } from './build.mjs';
import { check, useRamDisk } from './checks.mjs';
import { installPgBouncer } from './pgbouncer.mjs';
import { startPostgres } from './postgres.mjs';
import { run } from './run.mjs';

await installPackages();
const browser = await findBrowser();
installPgBouncer();
await buildCommand();
await buildSite();
useRamDisk();

// Each test's database is thrown away, so it needs no vacuuming or protection against a crash.
const postgres = await startPostgres({ moreSettings: ['autovacuum=off', 'full_page_writes=off'] });
// It must stop before its folder is removed.
process.prependListener('exit', postgres.discard);
// Copying a migrated database for each test is quicker than migrating one.
const { default: pg } = await import('pg');
const server = new pg.Pool({ connectionString: postgres.url });
await server.query('create database migrated').finally(() => server.end());
run(process.execPath, ['cli/bin.mjs', 'check'], { env: { DATABASE_URL: new URL('migrated', postgres.url).href } });
Object.assign(process.env, { DATABASE_URL: postgres.url, MIGRATED_TEMPLATE: 'migrated', THICKET_BROWSER: browser });
await Promise.all([check('vitest', 'run'), check('playwright', 'test')]);
