// A throwaway nginx with TLS on a loopback port, for tests.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { makeCertificate } from './certificate.mjs';
import { installServer, untilLogged } from './server-program.mjs';
import { giveToServerUser, serverUser } from './server-user.mjs';

/** @returns {string} the program's path */
export function installNginx() {
  return installServer('nginx', 'nginx-light');
}

/**
 * Serves https://localhost with a self-signed certificate.
 * @param {number} port
 * @param {string} locations what goes in the server block
 * @returns {Promise<{ discard: () => Promise<void> }>}
 */
export async function startNginx(port, locations) {
  const folder = mkdtempSync(join(tmpdir(), 'thicket-nginx-'));
  const { cert, key } = makeCertificate(folder, 'localhost');
  const buffers = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path ${use};`);
  const settings = `
    daemon off; pid nginx.pid; error_log stderr notice; events {}
    http {
      access_log off; ${buffers.join(' ')}
      server { listen 127.0.0.1:${port} ssl http2; ssl_certificate ${cert}; ssl_certificate_key ${key}; ${locations} }
    }`;
  writeFileSync(join(folder, 'nginx.conf'), settings);
  giveToServerUser(folder);

  const child = spawn(installNginx(), ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], { ...serverUser });
  const exited = once(child, 'close');
  await untilLogged(child, 'start worker process');
  return {
    async discard() {
      child.kill();
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
