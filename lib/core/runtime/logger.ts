import type { Logger } from 'pino';
import { perProcess } from './per-process';

type Write = (facts: object, message: string) => void;

/** Opening the site stores the pino logger here. Next's bundles share it, and so need no copy of pino. */
export const logging = perProcess<{ logger?: Logger }>('logging', () => ({}));

function at(level: 'debug' | 'info' | 'warn' | 'error'): Write {
  return (facts, message) => logging.logger?.[level](facts, message);
}

/** An error goes in `facts.err`. */
export const logger = { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
