// The TLS parameters of a connection URL, with the meanings that libpq gives them. pg's meanings differ, and its
// `uselibpqcompat` has no `allow`, no fallback for `prefer` and no `sslrootcert=system`.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { createSecureContext, type ConnectionOptions, type SecureContext } from 'node:tls';
import pg from 'pg';

/** How to connect: with these TLS options, or `false` for without TLS. */
type Transport = ConnectionOptions | false;

export interface TlsPlan {
  /** The URL without its TLS parameters, which pg would let override any options. */
  connectionString: string;
  /** The second transport, if any, is the fallback. */
  transports: [Transport] | [Transport, Transport];
  sslnegotiation?: 'direct';
}

/** `no-verify` is pg's own: TLS without any check, even if there is a root certificate. */
const MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full', 'no-verify'] as const;
type Mode = (typeof MODES)[number];

/** What pg's `ssl` parameter stands for. */
const SSL_MODES: Record<string, Mode> = { true: 'verify-full', 1: 'verify-full', false: 'disable', 0: 'disable' };

/** Where Debian, Red Hat, SUSE, and Alpine or macOS keep the certificates that the system trusts. */
const SYSTEM_ROOTS = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];

export function planTls(url: string): TlsPlan {
  // `URL` cannot parse the URL of a Unix socket, which has no host.
  const [, base = '', query = ''] = /^([^?]*)\??(.*)/.exec(url) ?? [];
  const others = query.split('&').filter((parameter) => !parameter.startsWith('ssl'));
  const connectionString = `${base}?${others.join('&')}`;
  const parameters = new URLSearchParams(query);
  const isDirect = setting(parameters, 'sslnegotiation') === 'direct';
  const mode = modeOf(parameters, isDirect);
  const isUnixSocket = new pg.Client({ connectionString }).host.startsWith('/');
  if (mode === 'disable' || isUnixSocket) return { connectionString, transports: [false] };
  const tls = tlsOptions(mode, parameters);
  if (isDirect) return { connectionString, transports: [tls], sslnegotiation: 'direct' };
  return { connectionString, transports: mode === 'allow' ? [false, tls] : mode === 'prefer' ? [tls, false] : [tls] };
}

/** Reads a parameter from the URL, or else from an environment variable such as PGSSLMODE. */
function setting(parameters: URLSearchParams, name: string): string | undefined {
  return parameters.get(name) || process.env[`PG${name.toUpperCase()}`] || undefined;
}

function modeOf(parameters: URLSearchParams, isDirect: boolean): Mode {
  const usesSystemRoots = setting(parameters, 'sslrootcert') === 'system';
  const ssl = parameters.get('ssl') ?? '';
  const given = parameters.get('sslmode') || SSL_MODES[ssl] || ssl || process.env.PGSSLMODE;
  const mode = MODES.find((known) => known === (given || (usesSystemRoots || isDirect ? 'verify-full' : 'prefer')));
  if (!mode) throw new Error(`sslmode must be one of ${MODES.join(', ')}`);
  if (usesSystemRoots && mode !== 'verify-full') throw new Error('sslrootcert=system needs sslmode=verify-full');
  return mode;
}

function tlsOptions(mode: Mode, parameters: URLSearchParams): ConnectionOptions {
  const mustVerify = mode === 'verify-ca' || mode === 'verify-full';
  const named = setting(parameters, 'sslrootcert');
  const ca = named === 'system' ? systemRoots() : ifPresent(named ?? inHome('root.crt'));
  if (mustVerify && !ca && named && named !== 'system') throw new Error(`the sslrootcert ${named} does not exist`);
  const cert = ifPresent(setting(parameters, 'sslcert') ?? inHome('postgresql.crt'));
  const key = cert && (setting(parameters, 'sslkey') ?? inHome('postgresql.key'));
  const currentContext = renewingContext([ca, cert, key], parameters.get('sslpassword') ?? undefined);
  // Without a root certificate, Node's public CAs are trusted. Anyone can get a certificate from them, so the host name
  // must be checked.
  const checksName = mode === 'verify-full' || !ca;
  return {
    get secureContext() {
      return currentContext();
    },
    // As in libpq, the server's certificate is verified in every mode if there is a root certificate.
    rejectUnauthorized: mustVerify || (ca !== undefined && mode !== 'no-verify'),
    ...(!checksName && { checkServerIdentity: () => undefined }),
  };
}

/**
 * Caches the TLS context until its files change. Certificates are renewed while a site runs, but parsing the system's
 * CA list for each connection would be slow.
 */
function renewingContext(paths: (string | undefined)[], passphrase: string | undefined): () => SecureContext {
  const version = (): string => paths.map((path) => path && statSync(path).mtimeMs).join();
  const load = (): { version: string; context: SecureContext } => {
    const [ca, cert, key] = paths.map((path) => path && readFileSync(path));
    return { version: version(), context: createSecureContext({ ca, cert, key, passphrase }) };
  };
  let loaded = load();
  return () => {
    try {
      if (version() !== loaded.version) loaded = load();
    } catch {
      // A renewal has replaced only some of the files, so the last complete set stays in use.
    }
    return loaded.context;
  };
}

function systemRoots(): string | undefined {
  return process.env.SSL_CERT_FILE || SYSTEM_ROOTS.find((path) => existsSync(path));
}

function inHome(name: string): string | undefined {
  return process.env.HOME ? join(process.env.HOME, '.postgresql', name) : undefined;
}

function ifPresent(path: string | undefined): string | undefined {
  return path && existsSync(path) ? path : undefined;
}
