import { defineConfig } from 'drizzle-kit';

// `npm run migration` runs once for each engine.
const engine = process.env.MIGRATION_ENGINE === 'postgres' ? 'postgres' : 'sqlite';

export default defineConfig({
  dialect: engine === 'postgres' ? 'postgresql' : 'sqlite',
  schema: `./db/${engine}/schema.ts`,
  out: `./db/${engine}/migrations`,
  casing: 'snake_case',
});
