// psql is the reference for what each URL means.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { makeCertificate } from '@/scripts/certificate.mjs';
import { findPsql, startPostgres } from '@/scripts/postgres.mjs';
import { giveToServerUser } from '@/scripts/server-user.mjs';
import { POSTGRES } from '@/test/site';
import { openPool } from './pool';
import { planTls } from './tls';

const MODES = ['', 'disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'];
const QUERY = "select case when ssl then 'tls' else 'plain' end as how from pg_stat_ssl where pid = pg_backend_pid()";
const ACCESS = `
  local all all trust
  host all thicket 127.0.0.1/32 trust
  hostssl all tls_only 127.0.0.1/32 trust
  hostnossl all plain_only 127.0.0.1/32 trust
  hostssl all certified 127.0.0.1/32 cert
`;

function psql(url: string, query = QUERY) {
  const { status, stdout, error } = spawnSync(findPsql(), ['-XAtwc', query, url], {
    encoding: 'utf8',
  });
  if (error) throw error;
  return status === 0 ? stdout.trim() : 'refused';
}

async function thicket(url: string) {
  let pool;
  try {
    pool = openPool({ connectionString: url }, {});
    return (await pool.query(QUERY)).rows[0].how;
  } catch {
    return 'refused';
  } finally {
    await pool?.end();
  }
}

describe.runIf(POSTGRES)('TLS', () => {
  let folder, postgres, root, client;

  /** The server's certificate is for localhost, and a private authority has signed it. */
  function urlOf({ user = 'thicket', host = 'localhost', ...parameters }: Record<string, string>) {
    const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value));
    return `postgres://${user}@${host}:${new URL(postgres.url).port}/postgres?${query}`;
  }

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'thicket-tls-'));
    root = makeCertificate(folder, 'root');
    client = makeCertificate(folder, 'certified', root);
    makeCertificate(folder, 'other');
    const { cert, key } = makeCertificate(folder, 'localhost', root);
    writeFileSync(join(folder, 'hba'), ACCESS);
    giveToServerUser(folder);
    const tls = ['ssl=on', `ssl_cert_file=${cert}`, `ssl_key_file=${key}`, `ssl_ca_file=${root.cert}`];
    postgres = await startPostgres({
      moreSettings: [...tls, `hba_file=${folder}/hba`, `unix_socket_directories=${folder}`],
    });
    psql(postgres.url, 'create user tls_only; create user plain_only; create user certified');
  });

  beforeEach(() => void vi.stubEnv('HOME', folder));
  afterEach(() => void vi.unstubAllEnvs());

  afterAll(() => {
    postgres?.discard();
    rmSync(folder, { recursive: true });
  });

  async function expectAsPsql(urlFor: (sslmode: string) => string) {
    const [ours, theirs] = [{}, {}];
    for (const mode of MODES) [ours[mode], theirs[mode]] = [await thicket(urlFor(mode)), psql(urlFor(mode))];
    expect(ours).toEqual(theirs);
    expect(new Set(Object.values(theirs))).not.toEqual(new Set(['refused']));
  }

  test.each([
    ['no root certificate', {}],
    ['the right root certificate', { file: 'root.crt' }],
    ['the right root certificate, but another host name', { file: 'root.crt', host: '127.0.0.1' }],
    ['a wrong root certificate', { file: 'other.crt' }],
    ['a root certificate that is missing', { file: 'missing.crt' }],
    ['a user who must use TLS', { user: 'tls_only' }],
    ['a user who must not use TLS', { user: 'plain_only' }],
  ])('each sslmode connects as psql does, with %s', (_name, { file, ...rest }: Record<string, string>) =>
    expectAsPsql((sslmode) => urlOf({ ...rest, sslmode, sslrootcert: file && join(folder, file) })),
  );

  test('each sslmode connects as psql does, to a server without TLS', () =>
    expectAsPsql((sslmode) => POSTGRES + (sslmode && `?sslmode=${sslmode}`)));

  test('each sslmode connects as psql does, over a Unix socket', () =>
    expectAsPsql((sslmode) => urlOf({ sslmode, host: encodeURIComponent(folder) })));

  test('each sslmode connects as psql does, with a client certificate', () =>
    expectAsPsql((sslmode) => urlOf({ sslmode, user: 'certified', sslcert: client.cert, sslkey: client.key })));

  test('each sslmode connects as psql does, with PGSSLMODE and ~/.postgresql/root.crt', async () => {
    mkdirSync(join(folder, 'home/.postgresql'), { recursive: true });
    copyFileSync(root.cert, join(folder, 'home/.postgresql/root.crt'));
    vi.stubEnv('HOME', join(folder, 'home')).stubEnv('PGSSLMODE', 'verify-full');
    await expectAsPsql((sslmode) => urlOf({ sslmode, host: '127.0.0.1' }));
  });

  // psql knows `system` only from version 16.
  test('sslrootcert=system verifies the host name and the system’s trust, and allows no weaker mode', async () => {
    const system = { sslrootcert: 'system' };
    expect(await thicket(urlOf(system))).toBe('refused');
    vi.stubEnv('SSL_CERT_FILE', root.cert);
    expect(await thicket(urlOf(system))).toBe('tls');
    expect(await thicket(urlOf({ ...system, host: '127.0.0.1' }))).toBe('refused');
    expect(() => planTls(urlOf({ ...system, sslmode: 'require' }))).toThrow('verify-full');
  });

  test('pg’s own no-verify and ssl keep their meaning', async () => {
    expect(await thicket(urlOf({ sslmode: 'no-verify', sslrootcert: join(folder, 'other.crt') }))).toBe('tls');
    expect(await thicket(`${POSTGRES}?sslmode=no-verify`)).toBe('refused');
    const outcomes = await Promise.all(['no-verify', 'true', '0'].map((ssl) => thicket(urlOf({ ssl }))));
    expect(outcomes).toEqual(['tls', 'refused', 'plain']);
  });

  test('a certificate file that is replaced counts from the next connection on', async () => {
    const sslrootcert = join(folder, 'renewed.crt');
    copyFileSync(join(folder, 'other.crt'), sslrootcert);
    const pool = openPool({ connectionString: urlOf({ sslmode: 'verify-full', sslrootcert }) }, {});
    await expect(pool.query(QUERY)).rejects.toThrow('certificate');
    copyFileSync(root.cert, sslrootcert);
    expect((await pool.query(QUERY).finally(() => pool.end())).rows).toEqual([{ how: 'tls' }]);
  });

  test('a misspelt sslmode is refused', () =>
    expect(() => planTls(urlOf({ sslmode: 'verify_full' }))).toThrow('sslmode must be'));

  test('where TLS and plain both fail, the error is the one that the operator can act on', async () => {
    const pools = [`${POSTGRES}_missing`, urlOf({ user: 'tls_only' }).replace('/postgres?', '/missing?')].map(
      (connectionString) => openPool({ connectionString }, {}),
    );
    for (const pool of pools) await expect(pool.query(QUERY)).rejects.toThrow('does not exist');
  });
});
