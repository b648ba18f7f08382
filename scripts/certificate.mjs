// Certificates for the servers that tests start.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { aptInstall } from './run.mjs';

/** @typedef {{ cert: string, key: string }} Certificate the paths of two PEM files */

/**
 * @param {string} folder
 * @param {string} name the host or user that it is for
 * @param {Certificate} [issuer] Without one, it is self-signed.
 * @returns {Certificate}
 */
export function makeCertificate(folder, name, issuer) {
  if (spawnSync('openssl', ['version']).error) aptInstall('openssl');
  const [cert, key] = [join(folder, `${name}.crt`), join(folder, `${name}.key`)];
  const args = [
    ['req', '-x509', '-nodes', '-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1'],
    ['-subj', `/CN=${name}`, '-addext', `subjectAltName=DNS:${name}`, '-out', cert, '-keyout', key],
    issuer ? ['-CA', issuer.cert, '-CAkey', issuer.key] : [],
  ];
  execFileSync('openssl', args.flat(), { stdio: 'pipe' });
  return { cert, key };
}
