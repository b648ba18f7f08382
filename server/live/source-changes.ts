// In development, notifies open pages when a source file changes. Next cannot, because pages do not load its runtime.
import { EventEmitter } from 'node:events';
import { watch } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageRoot } from '@/lib/core/runtime/package-files';

const FOLDERS = ['app', 'browser', 'components', 'db', 'lib'];
/** An editor saves in several steps, and Next needs time to notice the last one. */
const DEBOUNCE_MS = 300;

/** Returns a function that turns a response into an event stream of the changes. */
export function watchSources(): (response: ServerResponse) => void {
  const changes = new EventEmitter().setMaxListeners(0);
  let timer: NodeJS.Timeout | undefined;
  async function announce(): Promise<void> {
    const { rebuildBrowserScripts } = await import(pathToFileURL(join(packageRoot(), 'scripts/build.mjs')).href);
    // esbuild prints its own errors.
    await rebuildBrowserScripts().catch(() => undefined);
    changes.emit('change');
  }
  for (const folder of FOLDERS) {
    watch(join(packageRoot(), folder), { recursive: true }, () => {
      clearTimeout(timer);
      timer = setTimeout(announce, DEBOUNCE_MS);
    });
  }
  return (response) => {
    const notify = (): void => void response.write('data: changed\n\n');
    changes.on('change', notify);
    response.on('close', () => changes.off('change', notify));
    response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
  };
}
