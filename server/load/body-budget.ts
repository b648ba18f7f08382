// One memory budget for all the bodies in flight: those of requests, and of responses that a slow client has not read.

const MEGABYTE = 1024 * 1024;
/** A body of up to this size never waits for room. */
export const MAX_SMALL_BYTES = MEGABYTE / 2;
/** A body is admitted only up to its ceiling, so strangers leave room for members, and uploads for comments. */
const CEILING = { stranger: 16 * MEGABYTE, member: 32 * MEGABYTE, small: 40 * MEGABYTE };
/** A client gets no further large body while it holds this much. */
const MAX_BYTES_PER_CLIENT = 8 * MEGABYTE;
/** About what a connection and its request take, whatever the body. */
const MIN_BYTES = 16 * 1024;
const MAX_WAITING = 100;
const MAX_WAIT_MS = 60_000;

export interface Client {
  /** A member's id, or an IP. */
  key: string;
  isMember: boolean;
}

export interface Claim {
  readonly client?: string;
  bytes: number;
  /** Set while a small body is still in transit. It cuts the transfer off. */
  evict?: () => void;
}

export class BodyBudget {
  private readonly claims = new Set<Claim>();
  /** Each tries to admit one large body. */
  private readonly waiting = new Set<(freedBy?: string) => void>();
  private used = 0;

  get bytes(): number {
    return this.used;
  }

  /** Whether the bodies that have arrived whole, and so cannot be evicted, exceed the budget. */
  get isExceeded(): boolean {
    return this.used > CEILING.small;
  }

  /** Makes room by evicting the largest of the other small bodies that are in transit. */
  claimSmall(bytes: number, evict: () => void): Claim {
    const claim = this.add({ bytes: Math.max(bytes, MIN_BYTES) });
    while (this.isExceeded) {
      let largest: Claim | undefined;
      for (const other of this.claims) if (other.evict && other.bytes > (largest?.bytes ?? 0)) largest = other;
      if (!largest) break;
      largest.evict?.();
      this.release(largest);
    }
    return Object.assign(claim, { evict });
  }

  /** Returns undefined if there is no room now. A body that is larger than its ceiling is admitted alone. */
  claimLarge(bytes: number, { key, isMember }: Client): Claim | undefined {
    const held = { byClient: 0, byLarge: 0 };
    for (const claim of this.claims) {
      if (claim.client !== undefined) held.byLarge += claim.bytes;
      if (claim.client === key) held.byClient += claim.bytes;
    }
    const fits = held.byLarge === 0 || held.byLarge + bytes <= CEILING[isMember ? 'member' : 'stranger'];
    return fits && held.byClient < MAX_BYTES_PER_CLIENT ? this.add({ bytes, client: key }) : undefined;
  }

  /** Resolves to undefined if the request is abandoned, or there is no room soon. */
  waitForLarge(bytes: number, client: Client, isAbandoned: () => boolean): Promise<Claim | undefined> {
    return new Promise((resolve) => {
      const end = (claim?: Claim): void => {
        clearTimeout(timer);
        this.waiting.delete(tryAgain);
        resolve(claim);
      };
      const tryAgain = (freedBy?: string): void => {
        // The wait starts again while a client's own uploads are being worked through.
        if (freedBy === client.key) timer.refresh();
        if (isAbandoned()) return end();
        const claim = this.claimLarge(bytes, client);
        if (claim) end(claim);
      };
      const timer = setTimeout(end, MAX_WAIT_MS);
      this.waiting.add(tryAgain);
      tryAgain();
      if (this.waiting.size > (client.isMember ? MAX_WAITING : MAX_WAITING / 2)) end();
    });
  }

  /** Keeps a body that has arrived from being evicted, and frees what it turned out not to need. */
  settle(claim: Claim, bytes: number): void {
    claim.evict = undefined;
    if (!this.claims.has(claim)) return;
    const freed = Math.max(0, claim.bytes - Math.max(bytes, MIN_BYTES));
    claim.bytes -= freed;
    this.free(claim, freed);
  }

  release(claim: Claim): void {
    if (this.claims.delete(claim)) this.free(claim, claim.bytes);
  }

  private add(claim: Claim): Claim {
    this.claims.add(claim);
    this.used += claim.bytes;
    return claim;
  }

  private free({ client }: Claim, bytes: number): void {
    this.used -= bytes;
    if (client !== undefined && bytes > 0) for (const tryAgain of this.waiting) tryAgain(client);
  }
}
