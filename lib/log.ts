import { destination, pino, stdTimeFunctions, type Logger } from 'pino';
import { perProcess } from './per-process';

function createLog(): Logger {
  const output = destination({ dest: 2, sync: true });
  // A log on a full disk must not stop the site.
  output.on('error', () => undefined);
  return pino(
    {
      base: null,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      serializers: { err: describe },
    },
    output,
  );
}

/** Drizzle's errors quote a query's parameters, which may be anyone's text or hash. Their cause does not. */
function describe(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  if ('params' in error && error.cause) return describe(error.cause);
  return { type: error.name, code: (error as { code?: unknown }).code, message: error.message, stack: error.stack };
}

/** One JSON object a line, on standard error. */
export const log: Logger = perProcess('log', createLog);
