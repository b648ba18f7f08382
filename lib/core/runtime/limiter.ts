import { t } from '../language/translate';
import { requests } from '../request';
import { refuseWith } from '../use-case';

/** What `Retry-After` says when the site is too busy. */
export const BUSY_RETRY_SECONDS = 5;

export function busyMessage(): string {
  return t('The site is too busy right now. Try again in a few seconds.');
}

/** Runs one kind of expensive work one at a time, with a bounded queue. Keep it in `perProcess`. */
export class Limiter {
  private last: Promise<unknown> = Promise.resolve();
  private unfinished = 0;

  constructor(private readonly maxWaiting: number) {}

  /** Refuses as `unavailable` if the queue is full. Otherwise the request gives its slot in the server to another. */
  async run<Value>(work: () => Promise<Value>): Promise<Value> {
    const request = requests.getStore();
    if (this.unfinished > this.maxWaiting) {
      if (request) request.isShed = true;
      refuseWith({ ok: false, code: 'unavailable', message: busyMessage(), retryAfter: BUSY_RETRY_SECONDS });
    }
    request?.releaseSlot?.();
    this.unfinished++;
    const result = this.last.then(work).finally(() => this.unfinished--);
    this.last = result.then(
      () => undefined,
      () => undefined,
    );
    return result;
  }
}
