import type { Outage } from '../engine/outage';

export const QUEUE_STALLED = 'No database connection became free in time';

const UNREACHABLE = 'the database cannot be reached';
const NETWORK = /^E(CONN|PIPE|TIMEDOUT|HOSTUNREACH|NETUNREACH|ADDRNOTAVAIL|NOTFOUND|AI_AGAIN)/;

/** Matches SQLSTATE codes and classes, and the operating system's network error codes. */
const OUTAGES: [RegExp, Outage][] = [
  [/^53100/, 'the database’s disk is full'],
  [/^25006/, 'the database is read-only'],
  [/^53/, 'the database is overloaded'],
  [/^(08|57|28|3D000)/, UNREACHABLE],
  [NETWORK, UNREACHABLE],
];

/**
 * Matched by message, because pg gives these errors no code, or only the generic missing-file code for a Unix socket
 * that is gone.
 */
const LOST =
  /^(Connection terminated|timeout exceeded when|timeout expired|Query read timeout|Client .*not queryable|connect ENOENT)/;

/** The server is starting, stopping, recovering or out of connections. */
const SERVER_BUSY = /^(57P0[123]|53300)/;
/** PgBouncer uses one code for all its errors, including a wrong password, so these are matched by message. */
const POOLER_WAITING =
  /cannot connect to server|server login has been failing|server conn crashed|_timeout|no more connections/;

/** Drizzle wraps the driver's errors. */
export function codeOf(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  const { code } = error as { code?: unknown };
  return typeof code === 'string' ? code : codeOf(error.cause);
}

export function outageOf(error: unknown): Outage | undefined {
  if (!(error instanceof Error)) return undefined;
  if (error.message === QUEUE_STALLED) return 'the database does not answer';
  if (LOST.test(error.message)) return UNREACHABLE;
  const code = codeOf(error) ?? '';
  return OUTAGES.find(([pattern]) => pattern.test(code))?.[1] ?? outageOf(error.cause);
}

/** Whether a connection failure may clear up without a change of configuration. */
export function isTransient(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const code = codeOf(error) ?? '';
  if (code === '08P01') return POOLER_WAITING.test(error.message);
  return LOST.test(error.message) || NETWORK.test(code) || SERVER_BUSY.test(code);
}
