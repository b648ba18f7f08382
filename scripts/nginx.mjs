// A throwaway nginx with TLS on a loopback port, for tests.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { makeCertificate } from './certificate.mjs';
import { installServer, startInFolder } from './server-program.mjs';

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
  const args = ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'];
  // Its workers would outlive a killed master.
  return startInFolder(folder, installNginx(), args, { readyText: 'start worker process', stopSignal: 'SIGTERM' });
}
