import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

/** `npm run check` leaves these to `npm test`. They start the server or the command, or run long random histories. */
const SLOW = [
  '{server,cli}/**',
  'browser/open-page.test.ts',
  'components/account/oauth.test.ts',
  'components/thread/comments-html.test.tsx',
  'lib/moderation/{model,undo-model}.test.ts',
  'lib/transfer/backup/schedule.test.ts',
  'lib/transfer/export/hidden.test.ts',
  'lib/transfer/import/{import-file,plan,unfinished}.test.ts',
  'test/*/pages.test.ts',
];

/**
 * `npm run test:postgres` repeats every other test. These test SQLite's files, or logic in which the engine plays no
 * part, and other tests run the same queries. A query that only they reach goes in db/queries/both-engines.test.ts.
 */
const NOT_ON_POSTGRES = [
  '{server,cli,browser,components}/**',
  'db/sqlite/**',
  'lib/{core,text}/**',
  'lib/auth/{accounts,factors/ways-in}.test.ts',
  'lib/moderation/undo-model.test.ts',
  'lib/notify/mail/language.test.ts',
  'lib/site/{appearance,sample-data}.test.ts',
  'lib/thread/tree/**',
  'lib/transfer/{backup,formats,parsing,table}/**',
  'lib/transfer/export/hidden.test.ts',
  'lib/transfer/import/{examples,plan,unfinished}.test.ts',
  'test/{languages,releases}/**',
  'test/permissions.test.ts',
];

export default defineConfig(({ mode }) => ({
  resolve: { alias: { '@': fileURLToPath(new URL('.', import.meta.url)) } },
  // The tests use React's production build, as the site does. The development build is slower.
  oxc: { jsx: { development: false } },
  test: {
    // A test may open SQLite before db/sqlite/connect.ts has set its variable.
    env: { NODE_ENV: 'production', SQLITE_USE_URI: '1' },
    include: ['{lib,db,server,cli,components,browser,test}/**/*.test.{ts,tsx}'],
    exclude: process.env.DATABASE_URL ? NOT_ON_POSTGRES : mode === 'quick' ? SLOW : [],
    // A worker spends much of its time waiting for PostgreSQL.
    maxWorkers: process.env.DATABASE_URL ? 3 : 2,
    // Loading the code again for each file would take a second each time.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 30_000 } },
  },
}));
