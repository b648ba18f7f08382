// Highlighting and maths come from libraries whose time no length of input bounds: one regular expression can take
// minutes. So they run under a deadline, and what does not fit the text's budget is shown plain.
import { createContext, Script, type Context } from 'node:vm';
import type { Budget } from './budget';

/** `vm` serves only for its timeout, which interrupts any synchronous code. */
const call = new Script('work()');
let context: Context | undefined;

/** The HTML that `work` makes, or undefined if it throws, is too slow or makes too much. */
export function enrich({ enrichment }: Budget, work: () => string): string | undefined {
  if (enrichment.ms < 1 || enrichment.length <= 0) return undefined;
  context = Object.assign(context ?? createContext(), { work });
  const started = performance.now();
  try {
    const html: string = call.runInContext(context, { timeout: Math.floor(enrichment.ms) });
    if (html.length > enrichment.length) return undefined;
    enrichment.length -= html.length;
    return html;
  } catch {
    return undefined;
  } finally {
    enrichment.ms -= performance.now() - started;
    context.work = undefined;
  }
}
