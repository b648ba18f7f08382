import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

/** These start the server or the command, which takes most of the time. `npm run check` leaves them to `npm test`. */
const END_TO_END = [
  '{server,cli}/**',
  'browser/open-page.test.ts',
  'components/account/oauth.test.ts',
  'test/*/pages.test.ts',
];

/** Tests of SQLite's files, and of parsing and rendering, in which the engine plays no part. */
const NOT_ON_POSTGRES = [
  '{server,cli,browser,components}/**',
  'test/{languages,releases}/**',
  'db/sqlite/**',
  'lib/transfer/{backup,formats,parsing}/**',
  'lib/transfer/table/table.test.ts',
  'lib/text/{html,markdown}/**',
  'lib/thread/tree/**',
];

export default defineConfig(({ mode }) => ({
  resolve: { alias: { '@': fileURLToPath(new URL('.', import.meta.url)) } },
  // The tests use React's production build, as the site does. The development build is slower.
  oxc: { jsx: { development: false } },
  test: {
    env: { NODE_ENV: 'production' },
    include: ['{lib,db,server,cli,components,browser,test}/**/*.test.{ts,tsx}'],
    exclude: process.env.DATABASE_URL ? NOT_ON_POSTGRES : mode === 'quick' ? END_TO_END : [],
    maxWorkers: 2,
    // Loading the code again for each file would take a second each time.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 30_000 } },
  },
}));
