const UNREACHABLE = 'the database cannot be reached';

/** By SQLSTATE or its class, and by the system's codes for a network that fails. */
const OUTAGES: [RegExp, string][] = [
  [/^53100/, 'the database’s disk is full'],
  [/^25006/, 'the database is read-only'],
  [/^53/, 'the database is overloaded'],
  [/^(08|57|28|3D000|E(CONN|PIPE|TIMEDOUT|HOSTUNREACH|NETUNREACH|NOTFOUND|AI_AGAIN))/, UNREACHABLE],
];

/** pg gives these no code. */
const LOST = /^(Connection terminated|timeout exceeded when|timeout expired|Query read timeout|Client .*not queryable)/;

/** Drizzle wraps the driver's errors. */
export function codeOf(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  const { code } = error as { code?: unknown };
  return typeof code === 'string' ? code : codeOf(error.cause);
}

export function outageOf(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  if (LOST.test(error.message)) return UNREACHABLE;
  const code = codeOf(error) ?? '';
  return OUTAGES.find(([pattern]) => pattern.test(code))?.[1] ?? outageOf(error.cause);
}
