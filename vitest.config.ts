import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

/** Tests of SQLite's files, and of parsing and rendering, in which the engine plays no part. */
const NOT_ON_POSTGRES = [
  'db/sqlite/**',
  'lib/transfer/{backup,formats,parsing}/**',
  'lib/transfer/table/table.test.ts',
  'lib/text/{html,markdown}/**',
  'lib/thread/tree/**',
];

export default defineConfig({
  resolve: { alias: { '@': fileURLToPath(new URL('.', import.meta.url)) } },
  test: {
    exclude: process.env.DATABASE_URL ? NOT_ON_POSTGRES : [],
    include: ['{lib,db,server,cli,components,browser,test}/**/*.test.{ts,tsx}'],
    maxWorkers: 2,
    // Loading the code again for each file would take a second each time.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
