// npm runs this before it packs the project or installs it from git, so that an installed package comes built.
import { buildCommand, buildSite } from './build.mjs';

// A checkout that is installing for itself builds only what it goes on to need.
if (!process.env.THICKET_INSTALLING) {
  await buildCommand();
  await buildSite();
}
