// A throwaway Caddy that runs deploy/Caddyfile on a loopback port, for tests.
import { copyFileSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from './run.mjs';
import { installServer, startInFolder } from './server-program.mjs';

/** @returns {string} the program's path */
export function installCaddy() {
  return installServer('caddy');
}

/**
 * Serves https://localhost with a certificate from Caddy's internal authority. It contacts no other host, opens no
 * other port, and leaves the system's trust store alone.
 * @param {number} port
 * @param {Record<string, string>} variables those of the Caddyfile, apart from its domain
 * @returns {Promise<{ discard: () => Promise<void> }>}
 */
export async function startCaddy(port, variables) {
  const folder = mkdtempSync(join(tmpdir(), 'thicket-caddy-'));
  const settings = `{
    admin off
    local_certs
    skip_install_trust
    auto_https disable_redirects
    default_bind 127.0.0.1
    https_port ${port}
    servers {
      protocols h1 h2
    }
    # Only this log says when the certificate is ready for use.
    log certificates {
      include tls.cache
      level debug
    }
  }
  import shipped`;
  writeFileSync(join(folder, 'Caddyfile'), settings);
  copyFileSync(join(ROOT, 'deploy/Caddyfile'), join(folder, 'shipped'));
  // Caddy keeps its authority and its state under HOME.
  const env = { ...variables, CADDY_DOMAIN: 'localhost', HOME: folder };
  return startInFolder(folder, installCaddy(), ['run'], { readyText: 'added certificate to cache', env });
}
