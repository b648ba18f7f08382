import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import proxyAddr from 'proxy-addr';
import { z } from 'zod';
import { perProcess } from '../per-process';
import { needsPercentEncoding } from './url-password';

export const ORIGIN = z
  .url({ protocol: /^https?$/, error: 'must be a URL such as https://forum.example.com' })
  .refine((text) => !URL.canParse(text) || new URL(text).href === `${new URL(text).origin}/`, 'must have no path')
  .transform((text) => new URL(text).origin);

/** Whether to trust the X-Forwarded-For entry from the proxy with this IP, `hop` steps from the server. */
export type ProxyTrust = (ip: string, hop: number) => boolean;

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

const NOT_A_PORT = 'must be a whole number from 0 to 65535';

/** Every environment variable that Thicket reads to run a site. */
export const ENVIRONMENT = z.object({
  PORT: z.coerce.number(NOT_A_PORT).int(NOT_A_PORT).min(0, NOT_A_PORT).max(65535, NOT_A_PORT).default(3000),
  THICKET_HOST: z.string().default('127.0.0.1'),
  THICKET_DATA_DIR: z
    .string()
    .default('./data')
    .transform((path) => resolve(path))
    .refine((path) => !existsSync(path) || statSync(path).isDirectory(), 'must name a folder'),
  THICKET_URL: ORIGIN.optional(),
  THICKET_TRUST_PROXY: proxyTrust.prefault('0'),
  THICKET_LOG_LEVEL: z
    .enum(['debug', 'info', 'warn', 'error', 'silent'], 'must be debug, info, warn, error or silent')
    .default('info'),
  DATABASE_URL: urlWithPassword
    .regex(/^postgres(ql)?:\/\//, 'must be a URL such as postgres://user:password@host/database')
    .optional(),
  SMTP_URL: urlWithPassword
    .pipe(z.url({ protocol: /^smtps?$/, error: 'must be a URL such as smtps://user:password@mail.example.com' }))
    .optional(),
  THICKET_MAIL_FROM: z.string().includes('@', 'must be an e-mail address').optional(),
  THICKET_PASSWORD_SIGN_IN: z.stringbool('must be on or off').default(true),
  THICKET_OIDC_ISSUER: z.url({ protocol: /^https?$/, error: 'must be the URL of an OpenID Connect issuer' }).optional(),
  THICKET_OIDC_CLIENT_ID: z.string().optional(),
  THICKET_OIDC_CLIENT_SECRET: z.string().optional(),
  THICKET_OIDC_NAME: z.string().default('single sign-on'),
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
}

export function config(): Config {
  if (!current.config) throw new Error('The site is not open. Start it with "thicket serve".');
  return current.config;
}

/** The URL for links that leave the site: in feeds, in mail and on the console. It never comes from a request. */
export function publicUrl(path = ''): string {
  const { THICKET_URL, THICKET_HOST, PORT } = config();
  if (THICKET_URL) return THICKET_URL + path;
  const host = ['0.0.0.0', '::'].includes(THICKET_HOST) ? 'localhost' : THICKET_HOST;
  return `http://${host.includes(':') ? `[${host}]` : host}:${PORT}${path}`;
}
