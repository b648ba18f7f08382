// Admission control. A few requests run at a time, so that the event loop stays free for cached pages, and the rest
// wait in a bounded queue.

const MAX_WAITING = 500;
/**
 * A request that has run this long is probably waiting for something, such as a lock or another server, so it gives its
 * slot to the next. Writes often wait. Reads seldom do, and take more memory.
 */
const SLOW_MS = { write: 100, read: 1_000 };
const MAX_SLOW = 32;
/** While connections keep arriving, a request still starts this often. */
const MAX_ACCEPTING_MS = 50;

/** Highest first. `member` includes all writes. `popular` is a cacheable page that several readers have asked for. */
const PRIORITIES = ['member', 'popular', 'reader'] as const;
export type Priority = (typeof PRIORITIES)[number];
/** So that a busy discussion does not shut out those who are reading it. */
const MAX_MEMBERS_IN_A_ROW = 10;
const MAX_WAIT_MS: Record<Priority, number> = { member: 20_000, popular: 10_000, reader: 5_000 };

export interface Ticket {
  priority: Priority;
  /** Clients of one priority take turns, so that one with many requests delays only itself. */
  client: string;
  isWrite: boolean;
  /** Whether nobody is waiting for the answer any more. */
  isAbandoned(): boolean;
}

/** Gives the slot to the next request. Calling it again does nothing. */
export type Release = () => void;

interface Waiter extends Ticket {
  leave(release?: Release): void;
}

export class RequestQueue {
  /** For each priority, the clients in the order of their turns, each with its requests. */
  private readonly lines = PRIORITIES.map(() => new Map<string, Waiter[]>());
  private running = 0;
  private slow = 0;
  private waiting = 0;
  private isScheduled = false;
  private hasAccepted = false;
  private lastStartAt = 0;
  private membersInARow = 0;

  constructor(private readonly slots: number) {}

  get length(): number {
    return this.waiting;
  }

  /** Resolves when the request may start, or to undefined if it is abandoned, or cannot be served soon. */
  enter(ticket: Ticket): Promise<Release | undefined> {
    return new Promise((resolve) => {
      const line = this.lines[PRIORITIES.indexOf(ticket.priority)] as Map<string, Waiter[]>;
      const own = line.get(ticket.client) ?? [];
      const timer = setTimeout(() => waiter.leave(), MAX_WAIT_MS[ticket.priority]);
      const waiter: Waiter = {
        ...ticket,
        leave: (release) => {
          clearTimeout(timer);
          own.splice(own.indexOf(waiter), 1);
          if (own.length === 0) line.delete(ticket.client);
          this.waiting--;
          resolve(release);
        },
      };
      own.push(waiter);
      line.set(ticket.client, own);
      if (++this.waiting > MAX_WAITING) this.makeRoom();
      this.schedule();
    });
  }

  /**
   * Node accepts only one connection in each turn of the event loop, and rendering makes the turns long. So starting a
   * request waits for a turn that brings no connection. Otherwise cached pages would wait in the kernel's backlog.
   */
  noteConnection(): void {
    this.hasAccepted = true;
  }

  /** Drops an abandoned request, or else the newest of the client who has the most in the lowest priority. */
  private makeRoom(): void {
    let last: Waiter[] = [];
    for (const line of this.lines) {
      if (line.size > 0) last = [];
      for (const own of line.values()) {
        if (own[0]?.isAbandoned()) return own[0].leave();
        if (own.length >= last.length) last = own;
      }
    }
    last.at(-1)?.leave();
  }

  private schedule(): void {
    if (this.isScheduled || this.waiting === 0 || this.running >= this.slots) return;
    this.isScheduled = true;
    setImmediate(() => {
      const isAccepting = this.hasAccepted && performance.now() - this.lastStartAt < MAX_ACCEPTING_MS;
      this.isScheduled = this.hasAccepted = false;
      if (!isAccepting) this.startNext();
      this.schedule();
    });
  }

  private startNext(): void {
    const isOthersTurn = this.membersInARow >= MAX_MEMBERS_IN_A_ROW;
    for (const line of isOthersTurn ? [...this.lines.slice(1), ...this.lines.slice(0, 1)] : this.lines) {
      for (const [client, own] of line) {
        while (own[0]?.isAbandoned()) own[0].leave();
        if (!own[0]) continue;
        line.delete(client);
        line.set(client, own);
        this.membersInARow = own[0].priority === 'member' ? this.membersInARow + 1 : 0;
        return own[0].leave(this.takeSlot(own[0]));
      }
    }
  }

  private takeSlot({ isWrite }: Ticket): Release {
    let countedIn: 'running' | 'slow' | undefined;
    const moveTo = (next?: typeof countedIn): void => {
      if (countedIn) this[countedIn]--;
      if (next) this[next]++;
      countedIn = next;
      this.schedule();
    };
    const timer = setInterval(
      () => countedIn === 'running' && this.slow < MAX_SLOW && moveTo('slow'),
      SLOW_MS[isWrite ? 'write' : 'read'],
    );
    this.lastStartAt = performance.now();
    moveTo('running');
    return () => {
      clearInterval(timer);
      moveTo();
    };
  }
}
