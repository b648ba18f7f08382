// A checkout's public names: those that other people's programs, pages and habits depend on.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';

function filesIn(root: string, folder: string, pattern: RegExp) {
  const names = readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' });
  return names
    .map((name) => `${folder}/${name.replaceAll(sep, '/')}`)
    .filter((path) => pattern.test(path))
    .sort();
}

function matchesIn(root: string, file: string, pattern: RegExp) {
  return [...new Set([...readFileSync(join(root, file), 'utf8').matchAll(pattern)].map(([, name]) => name))];
}

/** Such as `GET /posts/[]/feed`. The name of a parameter and the folders that only group routes are left out. */
export function routesIn(root: string) {
  const routes = filesIn(root, 'app', /\/(page\.tsx|route\.ts|robots\.ts)$/).flatMap((file) => {
    const path = file
      .replace(/^app|\/\(.*?\)|\/(page\.tsx|route\.ts)$/g, '')
      .replace(/robots\.ts$/, 'robots.txt')
      .replace(/\w+(?=\])/g, '');
    const methods = file.endsWith('route.ts') ? matchesIn(root, file, /\b(GET|POST|PUT|PATCH|DELETE)\b/g) : ['GET'];
    return methods.map((method) => `${method} ${path || '/'}`);
  });
  return [...routes, ...filesIn(root, 'public', /\.\w+$/).map((file) => file.replace('public', 'GET '))];
}

/** A form names its action by an id that comes from the action's file and name. */
export function serverActionsIn(root: string) {
  return filesIn(root, 'components', /\/actions\.ts$/).flatMap((file) =>
    matchesIn(root, file, /^export async function (\w+)/gm).map((name) => `${file} ${name}`),
  );
}

/** The name of each server action by its id, as the checkout's build has them. */
export function actionNamesIn(root: string): Map<string, string> {
  const { node } = JSON.parse(readFileSync(join(root, '.next/server/server-reference-manifest.json'), 'utf8'));
  return new Map(Object.keys(node).map((id) => [id, node[id].exportedName]));
}

/** Such as `voteAction 60f3…`. Next may also derive other ids from the same files and names. */
export function actionIdsIn(root: string) {
  return Array.from(actionNamesIn(root), ([id, name]) => `${name} ${id}`).sort();
}

/** The `data-` attributes that the embedded scripts read. */
export function embedAttributesIn(root: string) {
  return filesIn(root, 'public', /\.js$/).flatMap((file) =>
    matchesIn(root, file, /(?:dataset\.|\[data-)([\w-]+)/g).map((name) => `${file} ${name}`),
  );
}

/** Each command with the arguments that it requires, each of its flags, and each choice that a flag offers. */
export function commandsIn(helpOf: (command: string[]) => string, command: string[] = []): string[] {
  const help = helpOf(command);
  const name = ['thicket', ...command].join(' ');
  const [usage] = help.split('\n');
  const entriesUnder = (heading: string) =>
    (help.split(`\n${heading}:\n`)[1]?.split('\n\n')[0] ?? '').replace(/\n {3,}/g, ' ').match(/\S.*/g) ?? [];

  const flags = entriesUnder('Options').flatMap((entry) => {
    const [spelling] = entry.split('  ');
    const choices = /choices: ((?:"[^"]+"(?:, )?)+)/.exec(entry)?.[1].match(/[^", ]+/g) ?? [];
    const values = spelling.includes('<') ? [' <value>', ...choices.map((choice) => ` ${choice}`)] : [''];
    return spelling.match(/(?<!\S)-[\w-]+/g).flatMap((flag) => values.map((value) => `${name} ${flag}${value}`));
  });
  const subcommands = entriesUnder('Commands').map((entry) => entry.split(' ')[0]);
  return [
    name + ' <argument>'.repeat(usage.match(/</g)?.length ?? 0),
    ...flags,
    ...subcommands.flatMap((word) => (word === 'help' ? [] : commandsIn(helpOf, [...command, word]))),
  ];
}

/** For each engine, the name and the checksum of each migration, in the order in which they run. */
export function migrationsIn(root: string) {
  const of = (engine: string) => {
    const read = (file: string) => readFileSync(join(root, 'db', engine, 'migrations', file), 'utf8');
    // Git may check files out with other line ends.
    const checksum = (file: string) => createHash('sha256').update(read(file).replaceAll('\r\n', '\n')).digest('hex');
    return JSON.parse(read('meta/_journal.json')).entries.map(({ tag }) => `${tag} ${checksum(`${tag}.sql`)}`);
  };
  return { sqlite: of('sqlite'), postgres: of('postgres') };
}
