// `npm run migration` runs once for each engine. DATABASE_URL only selects the engine: nothing connects to it.
import { defineConfig } from 'drizzle-kit';
import { ENGINE_NAME } from './db/engine/columns';

export default defineConfig({
  dialect: ENGINE_NAME === 'postgres' ? 'postgresql' : 'sqlite',
  schema: './db/schema.ts',
  out: `./db/${ENGINE_NAME}/migrations`,
  casing: 'snake_case',
});
