import { destination, pino, stdTimeFunctions, type Logger } from 'pino';

/** Logs one JSON object per line to standard error. */
export function createLogger(level: string): Logger {
  // A log on a full disk must neither stop the site nor pile up in memory.
  const output = destination({ dest: 2, sync: true, maxLength: 1024 * 1024 }).on('error', () => undefined);
  const formatters = { level: (label: string) => ({ level: label }) };
  return pino(
    { level, base: null, timestamp: stdTimeFunctions.isoTime, formatters, serializers: { err: describe } },
    output,
  );
}

/**
 * Drizzle's errors include the query's parameters, which may be private text or hashes, so only their cause is logged.
 */
function describe(error: unknown): object | undefined {
  if (error === undefined) return undefined;
  if (!(error instanceof Error)) return { message: String(error) };
  if ('params' in error && error.cause) return describe(error.cause);
  return { type: error.name, code: (error as { code?: unknown }).code, message: error.message, stack: error.stack };
}
