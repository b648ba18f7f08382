import type { Logger } from 'pino';
import { perProcess } from './per-process';

type Write = (facts: object, message: string) => void;

/** Opening the site puts a logger here. Next's bundles then share it, and need no copy of the library. */
export const logging = perProcess<{ logger?: Logger }>('logging', () => ({}));

function at(level: 'debug' | 'info' | 'warn' | 'error'): Write {
  return (facts, message) => logging.logger?.[level](facts, message);
}

/** An error goes in `facts.err`. */
export const log = { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
