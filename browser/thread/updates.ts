// Asking the server for updates. Each request says what the page shows, so they go one at a time.
import { OUTLINE_FIELD, type FormAnswer, type Outline } from '@/lib/core/browser-protocol';
import { post } from '../requests';
import { applyUpdate, outlineOfPage } from './apply';
import { restoreCollapse } from './collapse';
import { threadElement } from './dom';

/** A request that only reads is given up after this, because what a member sends waits behind it. */
const PATIENCE_MS = 15_000;

let queue: Promise<unknown> = Promise.resolve();

export function inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
  const result = queue.then(work);
  queue = result.catch(() => undefined);
  return result;
}

export interface Applied extends FormAnswer {
  /** The comments that the update put in. */
  added: HTMLElement[];
}

interface Exchange {
  url: string;
  values: FormData;
  wishes?: Partial<Outline>;
  signal?: AbortSignal;
  /** Called if there is an update, before the page changes. */
  beforeUpdate?: () => void;
}

/** Call it in turn. */
export async function exchange({ url, values, wishes, signal, beforeUpdate }: Exchange): Promise<Applied> {
  values.set(OUTLINE_FIELD, JSON.stringify({ ...outlineOfPage(), ...wishes }));
  const answer = await post(url, values, signal);
  if (!answer.update) return { ...answer, added: [] };
  beforeUpdate?.();
  const added = applyUpdate(answer.update);
  if (added.length > 0) restoreCollapse(added);
  return { ...answer, added };
}

/** Call it in turn. The answer has no update if the page must be loaded again. */
export function fetchUpdate(wishes?: Partial<Outline>): Promise<Applied> {
  const url = threadElement().dataset.update ?? '';
  return exchange({ url, values: new FormData(), wishes, signal: AbortSignal.timeout(PATIENCE_MS) });
}
