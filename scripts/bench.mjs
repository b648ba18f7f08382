// `npm run bench`: builds what has changed, then runs bench/main.ts.
import { findBrowser } from './browser.mjs';
import { buildCommand, buildSite, bundle, installPackages } from './build.mjs';

// The benchmark makes its own databases.
delete process.env.DATABASE_URL;

await installPackages();
process.env.THICKET_BROWSER = await findBrowser();
await buildCommand();
await buildSite();
await bundle('bench/main.ts', 'dist/bench.mjs');
await import(new URL('../dist/bench.mjs', import.meta.url).href);
