// npm takes locked versions, and the permission to run install scripts, only from the project that it installs into.
// So the package carries a package.json and a lockfile for that project, which the owner unpacks before installing.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './run.mjs';

/** @typedef {{ version: string, resolved?: string, dev?: true, devOptional?: true }} LockedPackage */

/** @returns {Record<string, LockedPackage>} the packages that a site needs, by their path, without download URLs */
function lockedPackages() {
  /** @type {Record<string, LockedPackage>} */
  const packages = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8')).packages;
  const needed = Object.entries(packages).filter(([path, { dev, devOptional }]) => path && !dev && !devOptional);
  return Object.fromEntries(needed.map(([path, locked]) => [path, { ...locked, resolved: undefined }]));
}

export function writeInstallFiles() {
  const name = 'thicket-site';
  const files = {
    'package.json': { name, private: true, allowScripts: { 'better-sqlite3': true } },
    'package-lock.json': { name, lockfileVersion: 3, packages: { '': { name }, ...lockedPackages() } },
  };
  const folder = join(ROOT, 'dist/install');
  mkdirSync(folder, { recursive: true });
  for (const [file, json] of Object.entries(files)) writeFileSync(join(folder, file), JSON.stringify(json, null, 2));
}
