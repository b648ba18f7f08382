// In development: tells open pages when a source file has changed. They have no runtime of Next's to do that.
import { EventEmitter } from 'node:events';
import { watch } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageRoot } from '@/lib/core/runtime/package-files';

const FOLDERS = ['app', 'browser', 'components', 'db', 'lib'];
/** An editor saves in several steps, and Next must have noticed the last. */
const SETTLE_MS = 300;

/** Returns what makes a response an event stream of the changes. */
export function watchSources(): (response: ServerResponse) => void {
  const changes = new EventEmitter().setMaxListeners(0);
  let timer: NodeJS.Timeout | undefined;
  async function announce(): Promise<void> {
    const { buildBrowserScripts } = await import(pathToFileURL(join(packageRoot(), 'scripts/build.mjs')).href);
    // esbuild has printed what is wrong.
    await buildBrowserScripts().catch(() => undefined);
    changes.emit('change');
  }
  for (const folder of FOLDERS) {
    watch(join(packageRoot(), folder), { recursive: true }, () => {
      clearTimeout(timer);
      timer = setTimeout(announce, SETTLE_MS);
    });
  }
  return (response) => {
    const tell = (): void => void response.write('data: changed\n\n');
    changes.on('change', tell);
    response.on('close', () => changes.off('change', tell));
    response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
  };
}
