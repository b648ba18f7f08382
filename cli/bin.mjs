#!/usr/bin/env node
// The `thicket` command. An installed package comes built; a checkout is brought up to date first.
import { existsSync } from 'node:fs';

// sanitize-html loads an ES module with require(), which Node 21 and early releases of 20 and 22 cannot do.
if (!process.features.require_module) {
  console.error(`Thicket needs Node 20.19 or a later 20, or 22.12 or newer. This is ${process.versions.node}.`);
  process.exit(1);
}

const args = process.argv.slice(2);
const isDevelopment = args.includes('--dev');

if (existsSync(new URL('../scripts/build.mjs', import.meta.url))) {
  const { installPackages, buildCommand, buildSite } = await import('../scripts/build.mjs');
  await installPackages(async () => {
    await buildCommand();
    if (args[0] === 'serve' && !isDevelopment && !args.includes('--help') && !args.includes('-h')) await buildSite();
  });
}

// React and Next read these as they load.
Object.assign(process.env, { NODE_ENV: isDevelopment ? 'development' : 'production', NEXT_TELEMETRY_DISABLED: '1' });
await import(new URL('../dist/thicket.mjs', import.meta.url).href);
