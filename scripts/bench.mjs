// `npm run bench`: builds what has changed, then runs bench/main.ts.
import { findBrowser } from './browser.mjs';
import { buildCommand, buildSite, bundle, installPackages } from './build.mjs';

await installPackages();
process.env.THICKET_BROWSER = await findBrowser();
await buildCommand();
await buildSite();
await bundle('bench/main.ts', 'dist/bench.mjs');
await import(new URL('../dist/bench.mjs', import.meta.url).href);
