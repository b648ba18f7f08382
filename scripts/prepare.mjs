// npm runs this before it packs the project or installs it from git, so that an installed package comes built.
import { buildCommand, buildSite } from './build.mjs';
import { writeInstallFiles } from './install-files.mjs';

await buildCommand();
await buildSite();
writeInstallFiles();
