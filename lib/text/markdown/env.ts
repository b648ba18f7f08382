import type { Env } from 'markdown-it';
import type { Referents } from '@/db/vocabulary';
import type { Budget } from './budget';

/** All that the HTML of a text depends on, beside its source. */
export interface RenderOptions {
  referents?: Referents | null;
  maths?: boolean;
}

/** What the rules share while one text is rendered. */
export interface RenderEnv extends Env, RenderOptions {
  budget: Budget;
}

export function envOf({ env }: { env?: Env }): RenderEnv {
  return env as RenderEnv;
}
