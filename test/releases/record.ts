// Makes a release's folder of fixtures. scripts/record-release.mjs runs this.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { z } from 'zod';
import { startIdentityServer } from '@/e2e/support/identity-server';
import { freePort } from '@/scripts/free-port.mjs';
import { startPostgres } from '@/scripts/postgres.mjs';
import { mailServer } from '../mail-server';
import { startReceiver } from '../receiver';
import { startServer, thicket } from '../server';
import { fillSite } from './sample-site';
import { EMBED_SECRET } from './sample-sign-in';
import { allowAllWrites } from './refuse-writes';
import { storedRows, type Location, type Tables } from './stored-rows';
import { actionIdsIn, commandsIn, embedAttributesIn, migrationsIn, routesIn, serverActionsIn } from './surface';
import { surveyPages } from './survey-pages';

/** A built checkout, with what its own source declares. */
interface Checkout {
  root: string;
  SETTINGS: z.ZodObject;
  ENVIRONMENT: z.ZodObject;
  vocabulary: Record<string, unknown>;
}

export interface RunningSite {
  url: string;
  setupLink: string;
  issuer: string;
  folder: string;
  location: Location;
  /** A receiver of webhooks that accepts nothing. */
  receiverUrl: string;
  mail: Awaited<ReturnType<typeof mailServer>>;
  /** Runs the release's `thicket` command. */
  run: (args: string[], input?: string) => void;
}

/** An upload's job stores the name of the machine, which does not belong in a fixture. */
const HIDE_HOSTNAME = `--import=data:text/javascript,${encodeURIComponent(`
  import os from 'node:os';
  import { syncBuiltinESMExports } from 'node:module';
  os.hostname = () => 'sample-host';
  syncBuiltinESMExports();`)}`;

/** Values that cannot be in the same database as the other samples. */
const UNREACHABLE = [
  // A setup link lasts only while a site has no admin.
  'setup',
  // This is set only in a database that predates the table, and the tests of that older release cover it.
  'index_states.has_plain_words',
];
/** The table stores only failed backups, and the server backs up only SQLite. */
const UNREACHABLE_ON_POSTGRES = ['chore_failures'];

const asJson = (value: unknown) => `${JSON.stringify(value, null, 2)}\n`;

export async function recordRelease(target: string, checkout: Checkout) {
  if (existsSync(target)) throw new Error(`${target} exists, and a release is recorded only once.`);
  const scratch = mkdtempSync(join(tmpdir(), 'thicket-record-'));
  const postgres = await startPostgres();
  try {
    const onSqlite = await useSite(checkout, { THICKET_DATA_DIR: join(scratch, 'sqlite') });
    const onPostgres = await useSite(checkout, {
      THICKET_DATA_DIR: join(scratch, 'postgres'),
      DATABASE_URL: postgres.url,
    });
    const database = readFileSync(join(scratch, 'sqlite/thicket.db'));
    const files = {
      'sqlite.db.gz': gzipSync(database),
      'sqlite.json': asJson(onSqlite.knowledge),
      'postgres.sql': dump(postgres.url),
      'postgres.json': asJson(onPostgres.knowledge),
      'export.jsonl': readFileSync(join(scratch, 'sqlite/export.jsonl')),
      'openapi.json': asJson(onSqlite.openApi),
      'surface.json': asJson(surfaceOf(checkout)),
      'pages.json': asJson(await surveyPages(checkout.root, database, onSqlite.knowledge)),
    };
    mkdirSync(target);
    for (const [name, content] of Object.entries(files)) writeFileSync(join(target, name), content);
  } finally {
    postgres.discard();
    rmSync(scratch, { recursive: true });
  }
}

async function useSite({ root, vocabulary }: Checkout, location: Location) {
  const [bin, PORT, mail] = [join(root, 'cli/bin.mjs'), String(await freePort()), await mailServer()];
  const identity = await startIdentityServer(`http://127.0.0.1:${PORT}`);
  const receiver = await startReceiver();
  receiver.answer = (response) => response.writeHead({ '/slack': 429, '/discord': 410 }[response.req.url] ?? 503).end();
  const environment = {
    ...location,
    PORT,
    NODE_OPTIONS: HIDE_HOSTNAME,
    SMTP_URL: mail.url,
    THICKET_MAIL_FROM: 'sample@example.com',
    THICKET_OIDC_ISSUER: identity.issuer,
    THICKET_OIDC_CLIENT_ID: 'thicket',
    THICKET_OIDC_CLIENT_SECRET: 'a test secret',
    THICKET_EMBED_SECRET: EMBED_SECRET,
    THICKET_PRIVATE_WEBHOOKS: 'on',
    // No folder can be made here, so the scheduled backup fails.
    THICKET_BACKUP_DIR: '/dev/null/backups',
    THICKET_BACKUPS_KEPT: '1',
  };
  function run(args: string[], input?: string) {
    const { status, stdout, stderr } = thicket(args, environment, input, { bin });
    if (status !== 0) throw new Error(`thicket ${args.join(' ')}: ${stdout}${stderr}`);
  }

  await mail.start();
  const { url, output, stop } = await startServer(environment, [], bin);
  const folder = location.THICKET_DATA_DIR;
  try {
    mkdirSync(folder, { recursive: true });
    const setupLink = /\S+\/setup\?\S+/.exec(output.stdout)[0];
    const knowledge = await fillSite({
      ...{ url, setupLink, folder, location, mail, run },
      issuer: identity.issuer,
      receiverUrl: receiver.url,
    });
    const openApi = await (await fetch(`${url}/api/v1/openapi.json`)).json();
    await stop();
    await allowAllWrites(location);
    run(['check']);
    run(['export', join(folder, 'export.jsonl')]);
    requireEveryKind(await storedRows(location), vocabulary, location.DATABASE_URL ? UNREACHABLE_ON_POSTGRES : []);
    return { knowledge, openApi };
  } finally {
    identity.stop();
    receiver.stop();
    await Promise.all([stop(), mail.stop()]);
  }
}

/** This fails if a release stores something new that the sample site does not use yet. */
function requireEveryKind(tables: Tables, vocabulary: Checkout['vocabulary'], mayBeEmpty: string[]) {
  const unused = Object.entries(tables).flatMap(([table, rows]) => {
    if (rows.length === 0) return mayBeEmpty.includes(table) ? [] : table;
    const emptyColumns = Object.keys(rows[0]).filter((column) =>
      rows.every((row) => row[column] === null || row[column] === 0),
    );
    return emptyColumns.map((column) => `${table}.${column}`).filter((name) => !UNREACHABLE.includes(name));
  });
  const columns = Object.values(tables).flatMap((rows) =>
    Object.keys(rows[0] ?? {}).map((column) => rows.map((row) => row[column])),
  );
  for (const [name, all] of Object.entries(vocabulary)) {
    if (!Array.isArray(all)) continue;
    const words = all.filter((word) => !UNREACHABLE.includes(word));
    if (!columns.some((values) => words.every((word) => values.includes(word)))) unused.push(`some of ${name}`);
  }
  if (unused.length > 0) throw new Error(`The sample site leaves unused: ${unused.join(', ')}.`);
}

/** Plain statements, without comments and psql's own commands, so that any client can restore it. */
function dump(url: string) {
  const text = execFileSync('pg_dump', ['--inserts', '--no-owner', '--no-privileges', url], { encoding: 'utf8' });
  return text.replace(/^--\n(-- .*\n)+--\n+|^-- Dumped .*\n+|^\\(un)?restrict .*\n+/gm, '');
}

function surfaceOf({ root, SETTINGS, ENVIRONMENT }: Checkout) {
  return {
    migrations: migrationsIn(root),
    environment: Object.keys(ENVIRONMENT.shape),
    commands: commandsIn(
      (command) => thicket([...command, '--help'], {}, undefined, { bin: join(root, 'cli/bin.mjs') }).stdout,
    ),
    routes: routesIn(root),
    serverActions: serverActionsIn(root),
    actionIds: actionIdsIn(root),
    embedAttributes: embedAttributesIn(root),
    settings: z.toJSONSchema(SETTINGS, { io: 'input' }),
  };
}
