import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import proxyAddr from 'proxy-addr';
import * as z from 'zod';
import { setBasePath, withoutBase } from '../urls/base-path';
import { perProcess } from '../runtime/per-process';
import { needsPercentEncoding } from './url-password';

export const UNNAMED_PROVIDER = 'single sign-on';

const WEB_URL = z.url({ protocol: /^https?$/, error: 'must be a URL such as https://forum.example.com' });

/** The URL's path, query and fragment. */
function restOf(url: string): string {
  return URL.canParse(url) ? new URL(url).href.replace(new URL(url).origin, '') : '/';
}

export const ORIGIN = WEB_URL.refine((url) => restOf(url) === '/').transform((url) => new URL(url).origin);

/** The path goes into pages, headers and cookies as it is, so it may hold nothing that needs escaping. */
const SITE_URL = WEB_URL.refine(
  (url) => /^(\/[\w.~-]+)*\/?$/.test(restOf(url)),
  'may have only a path after its host, made of ASCII letters, digits and - _ . ~, such as https://example.com/talk',
).transform((url) => new URL(url).href.replace(/\/$/, ''));

/** Whether to trust the X-Forwarded-For entry from the proxy with this IP, `hop` steps from the server. */
type ProxyTrust = (ip: string, hop: number) => boolean;

const proxyTrust = z.string().transform((text, context): ProxyTrust => {
  const hops = { true: 1, yes: 1, false: 0, no: 0 }[text.toLowerCase()] ?? (/^\d+$/.test(text) ? Number(text) : null);
  if (hops !== null) return (_ip, hop) => hop < hops;
  try {
    return proxyAddr.compile(text.split(',').map((part) => part.trim()));
  } catch {
    context.addIssue('must be a number of proxies, or their IP addresses such as "loopback, 10.0.0.0/8"');
    return z.NEVER;
  }
});

const urlWithPassword = z
  .string()
  .refine(
    (url) => !needsPercentEncoding(url),
    'has a user or password that you must percent-encode: write / as %2F, # as %23, ? as %3F and % as %25',
  );

function wholeNumber(min: number, max: number): z.ZodCoercedNumber {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.coerce.number(error).int(error).min(min, error).max(max, error);
}

const FOLDER = z
  .string()
  .transform((path) => resolve(path))
  .refine((path) => !existsSync(path) || statSync(path).isDirectory(), 'must name a folder');

/** Every environment variable that Thicket reads to run a site. */
export const ENVIRONMENT = z.object({
  PORT: wholeNumber(0, 65535).default(3000),
  THICKET_HOST: z.string().default('127.0.0.1'),
  THICKET_DATA_DIR: FOLDER.prefault('./data'),
  THICKET_URL: SITE_URL.optional(),
  THICKET_TRUST_PROXY: proxyTrust.prefault('0'),
  THICKET_WORKERS: wholeNumber(1, 64).default(1),
  THICKET_CACHE_MB: wholeNumber(8, 65_536).default(48),
  THICKET_IMAGE_MB: wholeNumber(64, 4096).default(120),
  THICKET_SHUTDOWN_SECONDS: wholeNumber(1, 3600).default(20),
  THICKET_BACKUP_DIR: FOLDER.optional(),
  THICKET_BACKUP_HOURS: wholeNumber(1, 8760).default(24),
  THICKET_BACKUPS_KEPT: wholeNumber(0, 1000).default(7),
  THICKET_METRICS_TOKEN: z
    .string()
    .regex(/^[!-~]+$/, 'must be ASCII without spaces')
    .optional(),
  THICKET_LOG_LEVEL: z
    .enum(['debug', 'info', 'warn', 'error', 'silent'], 'must be debug, info, warn, error or silent')
    .default('info'),
  DATABASE_URL: urlWithPassword
    .regex(/^postgres(ql)?:\/\//, 'must be a URL such as postgres://user:password@host/database')
    .optional(),
  SMTP_URL: urlWithPassword
    .pipe(z.url({ protocol: /^smtps?$/, error: 'must be a URL such as smtps://user:password@mail.example.com' }))
    .optional(),
  THICKET_MAIL_FROM: z.string().includes('@', 'must be an email address').optional(),
  THICKET_PASSWORD_SIGN_IN: z.stringbool('must be on or off').default(true),
  THICKET_OIDC_ISSUER: z.url({ protocol: /^https?$/, error: 'must be the URL of an OpenID Connect issuer' }).optional(),
  THICKET_OIDC_CLIENT_ID: z.string().optional(),
  THICKET_OIDC_CLIENT_SECRET: z.string().optional(),
  THICKET_OIDC_NAME: z.string().default(UNNAMED_PROVIDER),
  THICKET_GITHUB_CLIENT_ID: z.string().optional(),
  THICKET_GITHUB_CLIENT_SECRET: z.string().optional(),
  THICKET_GOOGLE_CLIENT_ID: z.string().optional(),
  THICKET_GOOGLE_CLIENT_SECRET: z.string().optional(),
  THICKET_EMBED_SECRET: z.string().min(32, 'must have at least 32 characters').optional(),
  THICKET_AKISMET_KEY: z.string().optional(),
  THICKET_AKISMET_URL: z
    .url({ protocol: /^https?$/, error: 'must be the URL of a comment check' })
    .default('https://rest.akismet.com/1.1/comment-check'),
  THICKET_PRIVATE_WEBHOOKS: z.stringbool('must be on or off').default(false),
});

/** The variables that each provider needs. Setting only one of a pair is an error. */
const PROVIDER_PAIRS = [
  ['THICKET_OIDC_ISSUER', 'THICKET_OIDC_CLIENT_ID'],
  ['THICKET_GITHUB_CLIENT_ID', 'THICKET_GITHUB_CLIENT_SECRET'],
  ['THICKET_GOOGLE_CLIENT_ID', 'THICKET_GOOGLE_CLIENT_SECRET'],
] as const;

export type Config = z.infer<typeof ENVIRONMENT>;

/** Throws one line that names the wrong variable. An empty variable counts as unset. */
export function parseConfig(environment: Record<string, string | undefined>): Config {
  const given = Object.entries(environment).filter(([, value]) => value?.trim());
  const parsed = ENVIRONMENT.safeParse(Object.fromEntries(given.map(([name, value]) => [name, value?.trim()])));
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    throw new Error(`${issue?.path.join('')} ${issue?.message}.`);
  }
  const { data } = parsed;
  const half = PROVIDER_PAIRS.find(([one, other]) => !data[one] !== !data[other]);
  if (half) throw new Error(`${half.join(' and ')} must be set together.`);
  if (!data.THICKET_PASSWORD_SIGN_IN && !PROVIDER_PAIRS.some(([name]) => data[name])) {
    throw new Error('THICKET_PASSWORD_SIGN_IN is off and no provider is set, so nobody could sign in.');
  }
  return data;
}

const current = perProcess<{ config?: Config }>('config', () => ({}));

export function setConfig(next: Config): void {
  current.config = next;
  setBasePath(next.THICKET_URL ? new URL(next.THICKET_URL).pathname.replace(/\/$/, '') : '');
}

export function config(): Config {
  if (!current.config) throw new Error('The site is not open. Start it with "thicket serve".');
  return current.config;
}

/**
 * The URL for links that leave the site: in feeds, in mail and on the console. It never comes from a request.
 * `path` is from `paths`, and so has the base path.
 */
export function publicUrl(path = ''): string {
  const { THICKET_URL, THICKET_HOST, PORT } = config();
  if (THICKET_URL) return THICKET_URL + withoutBase(path);
  const host = ['0.0.0.0', '::'].includes(THICKET_HOST) ? 'localhost' : THICKET_HOST;
  return `http://${host.includes(':') ? `[${host}]` : host}:${PORT}${path}`;
}
