// All of a browser's windows share one event stream, because HTTP/1.1 allows only six connections to a host. The window
// that became visible last holds it and broadcasts its events. Hidden windows do not listen.
import type { ThreadEvent } from '@/lib/core/browser-protocol';

const RETRY_MS = 15_000;
/** Time for the other windows to say which posts they show. */
const SETTLE_MS = 100;

/**
 * `since` is when a window became visible, and serves as its id. A message without `postId` means that it is leaving.
 */
type Message = { since: number; postId?: number; isNew?: boolean } | { event: ThreadEvent };

/** Subscribes to a post's events. Returns a function that unsubscribes. */
export function listen(url: string, postId: number, onEvent: (event: ThreadEvent) => void): () => void {
  const since = Date.now() + Math.random();
  const windows = new Map([[since, postId]]);
  const channel = new BroadcastChannel(url);
  const broadcast = (message: Message): void => channel.postMessage(message);
  let source: EventSource | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function receive(event: ThreadEvent): void {
    if (event.postId === postId) onEvent(event);
  }

  function disconnect(): void {
    source?.close();
    clearTimeout(timer);
  }

  /** A new stream begins with each post's revision, so nothing is missed in between. */
  function reconnect(delay: number): void {
    disconnect();
    if (Math.max(...windows.keys()) === since) timer = setTimeout(connect, delay);
  }

  function connect(): void {
    source = new EventSource(`${url}?posts=${[...new Set(windows.values())]}`);
    source.onmessage = ({ data }) => {
      const event: ThreadEvent = JSON.parse(data);
      broadcast({ event });
      receive(event);
    };
    // The browser reconnects after a broken connection by itself, but not after a refusal.
    source.onerror = () => source?.readyState === EventSource.CLOSED && reconnect(RETRY_MS);
  }

  channel.onmessage = ({ data }: MessageEvent<Message>) => {
    if ('event' in data) return receive(data.event);
    if (data.isNew) broadcast({ since, postId });
    if (data.postId) windows.set(data.since, data.postId);
    else windows.delete(data.since);
    reconnect(SETTLE_MS);
  };
  broadcast({ since, postId, isNew: true });
  reconnect(SETTLE_MS);

  return () => {
    disconnect();
    broadcast({ since });
    channel.close();
  };
}
