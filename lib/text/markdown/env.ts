import type { Env } from 'markdown-it';
import type { Referents } from '@/db/vocabulary';
import type { Budget } from './budget';

/** The inputs of rendering, other than the source. */
export interface RenderOptions {
  referents?: Referents | null;
  maths?: boolean;
}

/** State shared by the rules while one text is rendered. */
export interface RenderEnv extends Env, RenderOptions {
  budget: Budget;
}

export function envOf({ env }: { env?: Env }): RenderEnv {
  return env as RenderEnv;
}
