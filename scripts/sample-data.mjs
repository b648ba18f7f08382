// `npm run sample-data`: fills the site in THICKET_DATA_DIR or DATABASE_URL with sample data, if it is empty.
import { bundle, installPackages } from './build.mjs';

// No verification mail must be queued for the sample accounts.
delete process.env.SMTP_URL;

await installPackages();
await bundle('scripts/sample-data-command.ts', 'dist/sample-data.mjs');
await import(new URL('../dist/sample-data.mjs', import.meta.url).href);
