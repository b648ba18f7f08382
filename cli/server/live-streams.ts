// Server-sent events that tell open threads what has changed. They are held here, not in Next, to cost little each.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { log } from '@/lib/log';
import { changesSince, siteActivity, threadVersions, watchThreads, type ThreadChanges } from '@/lib/thread/changes';
import { clientIp } from './client';

const MOST_PER_ADDRESS = 20;
const MOST_IN_ALL = 10_000;
/** Proxies drop a connection that is silent for a minute. */
const HEARTBEAT_MS = 25_000;
const MOST_UNSENT_BYTES = 256 * 1024;
const STREAMS_PER_TURN = 200;

interface Stream {
  postId: number;
  version: number;
  commentCount: number;
  response: ServerResponse;
}

export class LiveStreams {
  private readonly streams = new Set<Stream>();
  private readonly perAddress = new Map<string, number>();
  /** Thousands of streams may be told the same changes, which are encoded once. */
  private readonly events = new WeakMap<ThreadChanges, Buffer>();
  private lastActivity: number | undefined;
  private isClosed = false;
  private catchingUp: Promise<void> = Promise.resolve();
  private isCatchUpDue = false;
  private readonly stopWatching = watchThreads(() => this.catchUp());
  private readonly heartbeat = setInterval(() => {
    for (const stream of this.streams) this.write(stream, ':\n\n');
    this.catchUp();
  }, HEARTBEAT_MS);

  /** `since` is the version of the thread that the page was made from. */
  async open(request: IncomingMessage, response: ServerResponse, postId: number, since: string | null): Promise<void> {
    const version = Number(/^\d{1,9}$/.exec(String(request.headers['last-event-id'] ?? since))?.[0] ?? 2 ** 31 - 1);
    const missed = await changesSince(postId, version);
    const address = clientIp(request);
    const open = this.perAddress.get(address) ?? 0;
    if (!missed) return void response.writeHead(404).end('No such post.\n');
    if (this.isClosed || request.socket.destroyed) return void response.destroy();
    if (open >= MOST_PER_ADDRESS || this.streams.size >= MOST_IN_ALL) {
      const message = `The limit is ${MOST_PER_ADDRESS} live streams per address, and ${MOST_IN_ALL} in all.\n`;
      return void response.writeHead(429, { 'retry-after': '60' }).end(message);
    }

    const stream = { postId, version, commentCount: missed.commentCount, response };
    this.streams.add(stream);
    this.perAddress.set(address, open + 1);
    response.on('close', () => {
      this.streams.delete(stream);
      const left = (this.perAddress.get(address) ?? 1) - 1;
      if (left > 0) this.perAddress.set(address, left);
      else this.perAddress.delete(address);
    });
    response.writeHead(200, {
      'content-type': 'text/event-stream',
      'cache-control': 'no-store',
      'x-accel-buffering': 'no',
    });
    this.tell(stream, missed);
    // A change may have come between the reading above and this stream's joining.
    this.lastActivity = undefined;
    this.catchUp();
  }

  close(): void {
    this.isClosed = true;
    this.stopWatching();
    clearInterval(this.heartbeat);
    for (const { response } of this.streams) response.end();
  }

  /** One run at a time, and one more if anything happens during it. */
  private catchUp(): void {
    if (this.isCatchUpDue || this.streams.size === 0) return;
    this.isCatchUpDue = true;
    this.catchingUp = this.catchingUp.then(async () => {
      this.isCatchUpDue = false;
      await this.tellAll().catch((error: unknown) => {
        this.lastActivity = undefined;
        log.debug({ err: error }, 'live streams could not catch up');
      });
    });
  }

  private async tellAll(): Promise<void> {
    const activity = await siteActivity();
    if (activity === this.lastActivity) return;
    this.lastActivity = activity;
    const versions = await threadVersions([...new Set(Array.from(this.streams, ({ postId }) => postId))]);
    const known = new Map<string, ThreadChanges | undefined>();
    let told = 0;
    for (const stream of this.streams) {
      if ((versions.get(stream.postId) ?? 0) <= stream.version) continue;
      if (++told % STREAMS_PER_TURN === 0) await nextTurn();
      const key = `${stream.postId} ${stream.version}`;
      if (!known.has(key)) known.set(key, await changesSince(stream.postId, stream.version));
      const changes = known.get(key);
      if (changes) {
        const { isOutdated, added, removed, commentCount } = changes;
        // An event with nothing in it would still tell that something hidden had happened.
        const isPublic = isOutdated || added.length + removed.length > 0 || commentCount !== stream.commentCount;
        if (isPublic) this.tell(stream, changes);
        stream.version = changes.version;
      } else {
        // The post has been deleted or withdrawn.
        this.tell(stream, { version: stream.version, commentCount: 0, added: [], removed: [], isOutdated: true });
        stream.response.end();
      }
    }
  }

  private tell(stream: Stream, changes: ThreadChanges): void {
    stream.version = changes.version;
    stream.commentCount = changes.commentCount;
    const event =
      this.events.get(changes) ?? Buffer.from(`id: ${changes.version}\ndata: ${JSON.stringify(changes)}\n\n`);
    this.events.set(changes, event);
    this.write(stream, event);
  }

  private write({ response }: Stream, text: string | Buffer): void {
    if (response.writableLength > MOST_UNSENT_BYTES) response.destroy();
    else if (!response.writableEnded) response.write(text);
  }
}
