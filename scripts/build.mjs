// Makes a checkout runnable. Each step is skipped while its inputs are unchanged. This file runs before anything is
// installed, so it is plain JavaScript.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ROOT, run, runAside, say, succeeds } from './run.mjs';

/**
 * @param {string} path relative to the project
 * @returns {string[]}
 */
function filesIn(path) {
  const stats = statSync(join(ROOT, path), { throwIfNoEntry: false });
  if (!stats || /\.test\.tsx?$/.test(path)) return [];
  if (!stats.isDirectory()) return [path];
  return readdirSync(join(ROOT, path))
    .sort()
    .flatMap((name) => filesIn(`${path}/${name}`));
}

/** @type {Map<string, string>} */
const digests = new Map();

/**
 * Every command checks several steps, which share most of their inputs, so each input is read once.
 * @param {string} input a file or a folder
 */
function digestOf(input) {
  if (!digests.has(input)) {
    const hash = createHash('sha256');
    for (const file of filesIn(input)) hash.update(file).update(readFileSync(join(ROOT, file)));
    digests.set(input, hash.digest('hex'));
  }
  return digests.get(input);
}

/**
 * @param {string} stamp the file that records what `make` last worked from
 * @param {string[]} inputs
 * @param {() => void | Promise<void>} make
 */
async function whenChanged(stamp, inputs, make) {
  // A compiled addon fits one version of Node.
  const fingerprint = [process.versions.modules, ...inputs.map(digestOf)].join();
  const path = join(ROOT, stamp);
  if (existsSync(path) && readFileSync(path, 'utf8') === fingerprint) return;
  await make();
  writeFileSync(path, fingerprint);
}

/**
 * SQLite's addon takes a minute or more of one core where it has to be compiled. Work that does not load it can go on `meanwhile`.
 * @param {() => Promise<void>} [meanwhile]
 */
export async function installPackages(meanwhile) {
  await whenChanged('node_modules/.thicket-stamp', ['package-lock.json'], () => {
    const fresh = !existsSync(join(ROOT, 'node_modules/.package-lock.json'));
    say('Installing packages. This takes up to a minute…');
    return runAside('npm', [fresh ? 'ci' : 'install', '--ignore-scripts', '--include=dev', '--no-audit', '--no-fund']);
  });
  // The stamp is inside the package, so that it goes whenever npm replaces that.
  const addon = whenChanged('node_modules/better-sqlite3/.thicket-stamp', [], buildAddon);
  await meanwhile?.();
  await addon;
}

async function buildAddon() {
  const probe = "try { new (require('better-sqlite3'))(':memory:') } catch { process.exit(1) }";
  if (succeeds(process.execPath, ['--input-type=commonjs', '-e', probe])) return;
  say('Fetching SQLite for this version of Node, or compiling it, which takes a minute or two…');
  // The package's own -O3 takes twice as long to compile.
  await runAside('npm', ['rebuild', 'better-sqlite3'], { env: { JOBS: 'max', CFLAGS: process.env.CFLAGS ?? '-O2' } });
}

/** These have so many files that loading them would double a command's start-up time, so they go into the bundle. */
const BUNDLED_PACKAGES = ['drizzle-orm', 'entities', 'jose', 'next-auth', 'zod'];

/**
 * esbuild's process would otherwise keep its memory for as long as a server runs.
 * @type {(() => Promise<void>) | undefined}
 */
let stopEsbuild;

async function esbuild() {
  const { build, stop } = await import('esbuild');
  stopEsbuild = stop;
  return build;
}

/**
 * Another command may be loading the old file, so the new one takes its place in one step.
 * @param {string} path
 * @param {string} text
 */
function replaceFile(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, text);
  renameSync(`${path}.${process.pid}`, path);
}

/**
 * Bundles TypeScript that Node runs directly. Returns the paths of the files.
 * @param {string} entry
 * @param {string} output
 * @param {import('esbuild').BuildOptions} [options]
 */
export async function bundle(entry, output, options) {
  const build = await esbuild();
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const { outputFiles = [] } = await build({
    absWorkingDir: ROOT,
    entryPoints: { [basename(output, '.mjs')]: entry },
    outdir: dirname(output),
    outExtension: { '.js': '.mjs' },
    write: false,
    bundle: true,
    external: Object.keys({ ...dependencies, ...devDependencies }).filter((name) => !BUNDLED_PACKAGES.includes(name)),
    platform: 'node',
    format: 'esm',
    target: 'node20',
    ...options,
  });
  // The entry comes first in the list, and must be written last.
  for (const { path, text } of outputFiles.toReversed()) replaceFile(path, text);
  return outputFiles.map(({ path }) => path);
}

/** V8 keeps the source of all that it loads. So the command has no comments, and each `import()` is a chunk of its own. */
async function bundleCommand() {
  const options = { splitting: true, chunkNames: 'chunks/[name]-[hash]', minifyWhitespace: true, lineLimit: 200 };
  const files = await bundle('cli/main.ts', 'dist/thicket.mjs', options);
  for (const chunk of filesIn('dist/chunks').map((file) => join(ROOT, file)))
    if (chunk.endsWith('.mjs') && !files.includes(chunk)) rmSync(chunk, { force: true });
}

/** The oldest browsers that Next builds the site's stylesheet for. The embed's is built for the same. */
const CSS_TARGET = ['chrome111', 'firefox111', 'safari16.4'];

/** Bundles browser/, public/ and the embed's stylesheet into one file, for server/http/browser-scripts.ts. */
async function buildBrowserScripts() {
  const stylesheets = filesIn('components').filter((file) => file.endsWith('.css'));
  await whenChanged(
    'dist/browser/.stamp',
    ['browser', 'lib', 'public', ...stylesheets, 'package-lock.json'],
    async () => {
      const build = await esbuild();
      /** @type {Record<string, string>} */
      const bundles = {};
      /** @type {[name: string, format?: 'esm' | 'iife', source?: string][]} */
      const entries = [
        ['editor', 'esm'],
        ['proof', 'esm'],
        ['main', 'esm'],
        ['passkey', 'esm'],
        ['embed', 'iife', 'public/embed.js'],
        ['recent', 'iife', 'public/recent.js'],
        ['frame', 'iife'],
        ['frame-css', undefined, 'components/embed/embed.css'],
        ['reload-on-change', 'iife'],
      ];
      for (const [name, format, source = `browser/${name}.ts`] of entries) {
        const { outputFiles } = await build({
          absWorkingDir: ROOT,
          entryPoints: [source],
          bundle: true,
          minify: true,
          write: false,
          format,
          target: format ? 'es2022' : CSS_TARGET,
        });
        bundles[name] = outputFiles[0]?.text ?? '';
      }
      replaceFile(join(ROOT, 'dist/browser/bundles.json'), JSON.stringify(bundles));
    },
  );
}

/** For `npm run dev`, after a source file has changed. */
export function rebuildBrowserScripts() {
  digests.clear();
  return buildBrowserScripts();
}

/** The `thicket` command, and the scripts that its server gives to browsers. */
export async function buildCommand() {
  await buildBrowserScripts();
  await whenChanged('dist/.stamp', ['cli', 'server', 'lib', 'db', 'package.json', 'package-lock.json'], async () => {
    await bundleCommand();
    await bundle('server/text-worker.ts', 'dist/text-worker.mjs');
  });
  await stopEsbuild?.();
}

export async function buildSite() {
  const inputs = ['app', 'components', 'lib', 'db', 'next.config.mjs', 'package-lock.json'];
  await whenChanged('.next/.thicket-stamp', inputs, () => {
    say('Building the site. This takes up to a minute, and is repeated only when the code changes…');
    run(process.execPath, ['node_modules/next/dist/bin/next', 'build'], {
      env: {
        NODE_ENV: 'production',
        NEXT_TELEMETRY_DISABLED: '1',
        // Next salts the ids of server actions with this key. A fixed one keeps them the same in every build, so a
        // form left open across an upgrade still submits. It guards nothing: no action closes over a value.
        NEXT_SERVER_ACTIONS_ENCRYPTION_KEY: createHash('sha256').update('thicket actions').digest('base64'),
      },
    });
    if (filesIn('.next/node_modules').length > 0) {
      throw new Error(
        'The build links to packages in .next/node_modules, which `npm pack` drops. Load them with `lazyPackage`.',
      );
    }
  });
}
