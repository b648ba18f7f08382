// What one request holds of the server's capacity: a slot in the queue, and its bodies' part of the budget.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { clientOf } from '../http/caller';
import { MAX_SMALL_BYTES, type BodyBudget, type Claim } from './body-budget';
import { isGone } from './hang-ups';
import type { Release, RequestQueue } from './request-queue';

/** A transfer that makes no progress for this long is cut off. */
export const STALL_MS = 15_000;

export interface Capacity {
  queue: RequestQueue;
  budget: BodyBudget;
}

export class Admission {
  private release: Release | undefined;
  private claim: Claim | undefined;

  constructor(
    private readonly capacity: Capacity,
    private readonly request: IncomingMessage,
  ) {}

  readonly releaseSlot = (): void => this.release?.();

  /** Resolves to false if the request is not to be served. */
  async waitForSlot(isWrite: boolean): Promise<boolean> {
    const { key, isMember } = await clientOf(this.request);
    this.release = await this.capacity.queue.enter({
      priority: isMember || isWrite ? 'member' : 'reader',
      client: isWrite ? `${key} writes` : key,
      isWrite,
      isAbandoned: () => isGone(this.request),
    });
    return this.release !== undefined;
  }

  claimSmall(bytes: number, evict: () => void): void {
    this.claim = this.capacity.budget.claimSmall(bytes, evict);
  }

  /** Resolves to false if there is no room now. */
  async claimLarge(bytes: number): Promise<boolean> {
    this.claim ??= this.capacity.budget.claimLarge(bytes, await clientOf(this.request));
    return this.claim !== undefined;
  }

  /** Resolves to false if there is no room soon. */
  async waitForLarge(bytes: number): Promise<boolean> {
    this.releaseSlot();
    const client = await clientOf(this.request);
    this.claim = await this.capacity.budget.waitForLarge(bytes, client, () => isGone(this.request));
    return this.claim !== undefined;
  }

  /** Call it when the request's body has arrived. Returns false if there is no room to keep it. */
  settle(bytes: number): boolean {
    if (this.claim) this.capacity.budget.settle(this.claim, bytes);
    return bytes > MAX_SMALL_BYTES || !this.capacity.budget.isExceeded;
  }

  /** Gives everything back. What the client has not read of `response` stays in the budget until it has. */
  finish(response?: ServerResponse): void {
    const { budget } = this.capacity;
    this.releaseSlot();
    if (!response?.writableLength || this.request.socket.destroyed) return this.claim && budget.release(this.claim);
    const claim = this.claim ?? budget.claimSmall(response.writableLength, () => response.destroy());
    // A pipelined response that never got the connection does not close, but its request does.
    for (const stream of [response, this.request]) stream.once('close', () => budget.release(claim));
    cutOffIfStalled(response);
  }
}

/** For a client that stops reading the response, or sending a request that is being streamed. */
export function cutOffIfStalled(response: ServerResponse): void {
  response.setTimeout(2 * STALL_MS, () => {
    // Otherwise it is the server that is taking its time, for example to make a backup.
    if (response.writableLength > 0 || !response.req.complete) response.destroy();
  });
}
