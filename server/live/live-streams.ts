// Server-sent event streams that notify open pages of changes. They bypass Next, so that each costs little.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { logger } from '@/lib/core/runtime/logger';
import { siteActivity, threadRevisions, watchThreads } from '@/lib/thread/changes';
import { clientIp } from '../http/client';
import type { Round, Subscription } from './subscriptions';
import { yieldToEventLoop } from '@/lib/core/runtime/turns';

const MAX_PER_IP = 20;
const MAX_TOTAL = 10_000;
/** Proxies drop a connection that is silent for a minute. */
const HEARTBEAT_MS = 25_000;
const MAX_UNSENT_BYTES = 256 * 1024;
const STREAMS_PER_TURN = 200;

interface Stream {
  subscription: Subscription;
  /** The last revision sent for each subscribed post. */
  revisions: Map<number, string>;
  response: ServerResponse;
}

export class LiveStreams {
  private readonly streams = new Set<Stream>();
  private readonly perIp = new Map<string, number>();
  private lastActivity: number | undefined;
  private isClosed = false;
  private catchingUp: Promise<void> = Promise.resolve();
  private isCatchUpDue = false;
  private stopWatching: (() => void) | undefined;

  get size(): number {
    return this.streams.size;
  }

  open(request: IncomingMessage, response: ServerResponse, subscription: Subscription | undefined): void {
    const ip = clientIp(request);
    const open = this.perIp.get(ip) ?? 0;
    if (!subscription) return void response.writeHead(404).end('No such post.\n');
    if (this.isClosed || request.socket.destroyed) return void response.destroy();
    if (open >= MAX_PER_IP || this.streams.size >= MAX_TOTAL) {
      const message = `The limit is ${MAX_PER_IP} live streams per IP address, and ${MAX_TOTAL} in all.\n`;
      return void response.writeHead(429, { 'retry-after': '60' }).end(message);
    }

    const stream = { subscription, revisions: new Map(), response };
    this.streams.add(stream);
    this.stopWatching ??= this.watch();
    this.perIp.set(ip, open + 1);
    response.on('close', () => {
      this.streams.delete(stream);
      const left = (this.perIp.get(ip) ?? 1) - 1;
      if (left > 0) this.perIp.set(ip, left);
      else this.perIp.delete(ip);
    });
    response.writeHead(200, {
      'content-type': 'text/event-stream',
      'cache-control': 'no-store',
      'x-accel-buffering': 'no',
    });
    this.write(stream, subscription.firstEvent);
    // Forces a pass even if nothing has changed, because the new stream has received no revision yet.
    this.lastActivity = undefined;
    this.catchUp();
  }

  close(): void {
    this.isClosed = true;
    this.stopWatching?.();
    for (const { response } of this.streams) response.end();
  }

  /** Watches the database and sends heartbeats, until a heartbeat finds that no stream is open. */
  private watch(): () => void {
    const unwatch = watchThreads(() => this.catchUp());
    const heartbeat = setInterval(() => {
      if (this.streams.size === 0) this.stopWatching?.();
      for (const stream of this.streams) this.write(stream, ':\n\n');
      this.catchUp();
    }, HEARTBEAT_MS);
    return () => {
      unwatch();
      clearInterval(heartbeat);
      this.stopWatching = undefined;
    };
  }

  /** Runs never overlap. Calls during a run cause one more run. */
  private catchUp(): void {
    if (this.isCatchUpDue || this.streams.size === 0) return;
    this.isCatchUpDue = true;
    this.catchingUp = this.catchingUp.then(async () => {
      this.isCatchUpDue = false;
      await this.broadcast().catch((error: unknown) => {
        this.lastActivity = undefined;
        logger.debug({ err: error }, 'live streams could not catch up');
      });
    });
  }

  private async broadcast(): Promise<void> {
    const activity = await siteActivity();
    if (activity === this.lastActivity) return;
    this.lastActivity = activity;
    const streams = [...this.streams];
    const current = await threadRevisions([...new Set(streams.flatMap(({ subscription }) => subscription.postIds))]);
    const due = streams.flatMap((stream) =>
      stream.subscription.postIds.flatMap((postId) => {
        const revision = current.get(postId) ?? '';
        return revision === stream.revisions.get(postId) ? [] : { stream, postId, revision };
      }),
    );
    const round: Round = { size: due.length, changes: new Map() };
    for (const [index, { stream, postId, revision }] of due.entries()) {
      if (index % STREAMS_PER_TURN === STREAMS_PER_TURN - 1) await yieldToEventLoop();
      const { event, isLast } = await stream.subscription.describe(postId, revision, round);
      stream.revisions.set(postId, revision);
      if (event) this.write(stream, event);
      if (isLast) stream.response.end();
    }
  }

  private write({ response }: Stream, text: string | Buffer): void {
    if (response.writableLength > MAX_UNSENT_BYTES) response.destroy();
    else if (!response.writableEnded) response.write(text);
  }
}
