// Requests for updates. Each one describes the current page, so they run one at a time.
import { OUTLINE_FIELD, type FormAnswer, type Outline } from '@/lib/core/browser-protocol';
import { post } from '../requests';
import { applyUpdate, outlineOfPage } from './apply';
import { restoreCollapse } from './collapse';
import { threadElement } from './dom';

/** The timeout of a read-only request, which would otherwise hold up a member's submit. */
const TIMEOUT_MS = 15_000;

let queue: Promise<unknown> = Promise.resolve();

export function enqueue<Value>(work: () => Promise<Value>): Promise<Value> {
  const result = queue.then(work);
  queue = result.catch(() => undefined);
  return result;
}

interface Applied extends FormAnswer {
  /** The comments that the update inserted. */
  added: HTMLElement[];
}

interface Exchange {
  url: string;
  values: FormData;
  options?: Partial<Outline>;
  signal?: AbortSignal;
  /** Called if there is an update, before the page changes. */
  beforeUpdate?: () => void;
}

/** Posts the values with the page's outline, and applies the update. Must run inside `enqueue`. */
export async function exchange({ url, values, options, signal, beforeUpdate }: Exchange): Promise<Applied> {
  values.set(OUTLINE_FIELD, JSON.stringify({ ...outlineOfPage(), ...options }));
  const answer = await post(url, values, signal);
  if (!answer.update) return { ...answer, added: [] };
  beforeUpdate?.();
  const added = applyUpdate(answer.update);
  if (added.length > 0) restoreCollapse(added);
  return { ...answer, added };
}

/** Must run inside `enqueue`. The response has no update if the page must be reloaded. */
export function fetchUpdate(options?: Partial<Outline>): Promise<Applied> {
  const url = threadElement().dataset.update ?? '';
  return exchange({ url, values: new FormData(), options, signal: AbortSignal.timeout(TIMEOUT_MS) });
}
