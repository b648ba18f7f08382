// `npm run messages`. See docs/languages.md.
import { bundle, installPackages } from './build.mjs';

await installPackages();
await bundle('scripts/messages/command.ts', 'dist/messages.mjs');
await import(new URL('../dist/messages.mjs', import.meta.url).href);
