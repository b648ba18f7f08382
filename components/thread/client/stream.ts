import type { ThreadChanges } from '@/lib/thread/changes';

const RETRY_MS = 15_000;

/** Listens while the tab is in view. Browsers allow few connections to a host, so hidden tabs hold none. */
export function watchStream(
  postId: number,
  since: number,
  onChanges: (changes: ThreadChanges) => void,
  signal: AbortSignal,
): void {
  let source: EventSource | undefined;
  let retry: number | undefined;

  function disconnect(): void {
    source?.close();
    clearTimeout(retry);
  }

  function connect(): void {
    disconnect();
    if (document.hidden) return;
    source = new EventSource(`/posts/${postId}/live?since=${since}`);
    source.onmessage = ({ data }) => {
      const changes: ThreadChanges = JSON.parse(data);
      since = changes.version;
      onChanges(changes);
    };
    // The browser reconnects after a broken connection by itself, but not after a refusal.
    source.onerror = () => {
      if (source?.readyState === EventSource.CLOSED) retry = window.setTimeout(connect, RETRY_MS);
    };
  }

  connect();
  document.addEventListener('visibilitychange', connect, { signal });
  addEventListener('pagehide', disconnect, { signal });
  signal.addEventListener('abort', disconnect);
}
