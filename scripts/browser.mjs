import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { aptInstall, say, succeeds } from './run.mjs';

/** The headless shell comes first, because it opens a window in a third of the time. */
const NAMES = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const DOWNLOAD_TIMEOUT_MS = 4 * 60_000;

/**
 * @param {string[]} names
 * @returns {string | undefined}
 */
function onPath(names = NAMES) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/**
 * The path of a Chromium to test with, installing one if there is none.
 * @returns {Promise<string>}
 */
export async function findBrowser() {
  const named = process.env.THICKET_BROWSER;
  if (named && !existsSync(named)) throw new Error(`THICKET_BROWSER names ${named}, which does not exist.`);
  const { chromium } = await import('@playwright/test');
  const downloaded = () => [chromium.executablePath()].find((path) => existsSync(path));
  const present = named || onPath() || downloaded();
  if (present) return present;

  say('No browser found. Downloading the one that Playwright uses…');
  const install = ['node_modules/@playwright/test/cli.js', 'install', '--no-shell', 'chromium'];
  if (!succeeds(process.execPath, install, { timeout: DOWNLOAD_TIMEOUT_MS }))
    aptInstall('chromium-headless-shell', 'fonts-dejavu-core');
  const installed = onPath() || downloaded();
  if (!installed)
    throw new Error('No browser could be installed. Install Chromium, or set THICKET_BROWSER to its path.');
  return installed;
}

/** @returns {string | undefined} */
export function findFirefox() {
  return process.env.THICKET_FIREFOX || onPath(['firefox-esr', 'firefox']);
}

/** Installs Debian's Firefox where that is possible. Elsewhere its one test is skipped. */
export function installFirefox() {
  if (!findFirefox()) aptInstall('firefox-esr');
}
