import { defineConfig } from '@playwright/test';
import { findBrowser } from './scripts/browser.mjs';

/** A full Chromium otherwise starts processes for its own toolbar with every window, which doubles each test's time. */
const UNWANTED = [
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  'InitialWebUI',
  'SpareRendererForSitePerProcess',
  'HttpsUpgrades',
  'PaintHolding',
  'MediaRouter',
];

export default defineConfig({
  testDir: 'e2e',
  fullyParallel: true,
  workers: 2,
  forbidOnly: true,
  timeout: 90_000,
  // On a page of hundreds of comments, one failed attempt to find an element can take Playwright several seconds.
  expect: { timeout: 30_000 },
  reporter: 'list',
  use: {
    actionTimeout: 30_000,
    launchOptions: {
      executablePath: await findBrowser(),
      args: ['--disable-quic', `--disable-features=${UNWANTED.join()}`],
    },
  },
  // A test runs with JavaScript. One tagged @off runs without it instead, and one tagged @both runs in both modes.
  // Each mode keeps to one worker, because a new worker has to start its servers and warm them up.
  projects: process.env.DATABASE_URL
    ? [{ name: 'postgres', testDir: 'e2e/postgres' }]
    : [
        { name: 'js', workers: 1, grepInvert: /@off/, testIgnore: 'postgres/**' },
        { name: 'no-js', workers: 1, grep: /@both|@off/, testIgnore: 'postgres/**', use: { javaScriptEnabled: false } },
      ],
});
