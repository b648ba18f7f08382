// Runs syntax highlighting and maths under a deadline, because their libraries can take minutes on a short input.
// Whatever exceeds the text's budget is shown as plain code.
import { createContext, Script, type Context } from 'node:vm';
import type { Budget } from './budget';

/** `vm` is used only for its timeout, which can interrupt synchronous code. */
const call = new Script('work()');
let context: Context | undefined;

/** Returns the HTML from `work`, or undefined if it throws or exceeds the budget's time or length. */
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
