// A Next app whose one page says "Hello", rendered for each request: the most that a page of Thicket could reach.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '@/lib/core/runtime/package-files';
import { freePort } from '@/scripts/free-port.mjs';

export async function startHello(): Promise<{ url: string; stop: () => void }> {
  // Inside the project, so that it uses the same Next and React.
  const cwd = join(packageRoot(), 'dist/hello');
  const files = {
    'next.config.mjs': `export default { turbopack: { root: ${JSON.stringify(packageRoot())} } };`,
    'app/layout.jsx': 'export default ({ children }) => <html><body>{children}</body></html>;',
    'app/page.jsx': "export const dynamic = 'force-dynamic';\nexport default () => <p>Hello</p>;",
  };
  mkdirSync(join(cwd, 'app'), { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const next = join(packageRoot(), 'node_modules/next/dist/bin/next');
  const options = { cwd, env: { ...process.env, NEXT_TELEMETRY_DISABLED: '1' } };
  execFileSync(process.execPath, [next, 'build'], options);
  const port = String(await freePort());
  const server = spawn(process.execPath, [next, 'start', '--hostname', '127.0.0.1', '--port', port], options);
  // It prints its URL when it listens.
  await once(server.stdout, 'data');
  return { url: `http://127.0.0.1:${port}/`, stop: () => void server.kill() };
}
