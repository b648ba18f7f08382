import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: { '@': fileURLToPath(new URL('.', import.meta.url)) } },
  test: {
    // Thicket makes no copies of a PostgreSQL database.
    exclude: process.env.DATABASE_URL ? ['lib/transfer/backup.test.ts'] : [],
    include: ['{lib,db,cli,components}/**/*.test.{ts,tsx}'],
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 60_000,
  },
});
