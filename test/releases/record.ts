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
import { startServer, thicket } from '../server';
import { fillSite } from './sample-site';
import { storedRows, type Location, type Tables } from './stored-rows';
import { commandsIn, embedAttributesIn, migrationsIn, routesIn, serverActionsIn } from './surface';

/** A built checkout, with what its own source declares. */
interface Checkout {
  root: string;
  SETTINGS: z.ZodObject;
  ENVIRONMENT: z.ZodObject;
  vocabulary: Record<string, string[]>;
}

export interface RunningSite {
  url: string;
  setupLink: string;
  issuer: string;
  folder: string;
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

/** Values that cannot be stored beside the rest. A setup link lasts only while a site has no admin. */
const UNREACHABLE = ['setup'];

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
    const files = {
      'sqlite.db.gz': gzipSync(readFileSync(join(scratch, 'sqlite/thicket.db'))),
      'sqlite.json': asJson(onSqlite.knowledge),
      'postgres.sql': dump(postgres.url),
      'postgres.json': asJson(onPostgres.knowledge),
      'export.jsonl': readFileSync(join(scratch, 'sqlite/export.jsonl')),
      'openapi.json': asJson(onSqlite.openApi),
      'surface.json': asJson(surfaceOf(checkout)),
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
  const environment = {
    ...location,
    PORT,
    NODE_OPTIONS: HIDE_HOSTNAME,
    SMTP_URL: mail.url,
    THICKET_MAIL_FROM: 'sample@example.com',
    THICKET_OIDC_ISSUER: identity.issuer,
    THICKET_OIDC_CLIENT_ID: 'thicket',
    THICKET_OIDC_CLIENT_SECRET: 'a test secret',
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
    const knowledge = await fillSite({ url, setupLink, issuer: identity.issuer, folder, mail, run });
    const openApi = await (await fetch(`${url}/api/v1/openapi.json`)).json();
    await stop();
    run(['check']);
    run(['export', join(folder, 'export.jsonl')]);
    requireEveryKind(await storedRows(location), vocabulary);
    return { knowledge, openApi };
  } finally {
    identity.stop();
    await Promise.all([stop(), mail.stop()]);
  }
}

/** This fails if a release stores something new that the sample site does not use yet. */
function requireEveryKind(tables: Tables, vocabulary: Checkout['vocabulary']) {
  const unused = Object.entries(tables).flatMap(([table, rows]) => {
    if (rows.length === 0) return table;
    const emptyColumns = Object.keys(rows[0]).filter((column) => rows.every((row) => row[column] === null));
    return emptyColumns.map((column) => `${table}.${column}`);
  });
  const columns = Object.values(tables).flatMap((rows) =>
    Object.keys(rows[0] ?? {}).map((column) => rows.map((row) => row[column])),
  );
  for (const [name, all] of Object.entries(vocabulary)) {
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
    embedAttributes: embedAttributesIn(root),
    settings: z.toJSONSchema(SETTINGS, { io: 'input' }),
  };
}
