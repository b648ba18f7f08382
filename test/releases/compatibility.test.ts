// Checks that everything an earlier release offered still exists.
import { Command } from 'commander';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { openApiDocument } from '@/lib/api/openapi';
import { ENVIRONMENT, parseConfig, setConfig } from '@/lib/core/config/config';
import { SETTINGS } from '@/lib/core/settings/settings';
import { apiBreaks } from './api-breaks';
import { readFixture, RELEASES } from './release';
import { schemaBreaks } from './schema-breaks';
import { actionIdsIn, commandsIn, embedAttributesIn, migrationsIn, routesIn, serverActionsIn } from './surface';
import { packageRoot } from '@/lib/core/runtime/package-files';

const root = packageRoot();

/** Captures the `thicket` program before it runs. Starting a process for each command's help would take seconds. */
async function loadProgram() {
  const parse = vi.spyOn(Command.prototype, 'parseAsync').mockReturnThis();
  await import('@/cli/main');
  const [program] = parse.mock.contexts as Command[];
  parse.mockRestore();
  return program;
}

let today: Record<string, string[]>;
beforeAll(async () => {
  const program = await loadProgram();
  const subcommand = ({ commands }: Command, word: string) => commands.find((command) => command.name() === word);
  today = {
    environment: Object.keys(ENVIRONMENT.shape),
    commands: commandsIn((words) => words.reduce(subcommand, program).helpInformation()),
    routes: routesIn(root),
    serverActions: serverActionsIn(root),
    embedAttributes: embedAttributesIn(root),
  };
});

describe.each(RELEASES)('since release %s', (release) => {
  const released = readFixture(release, 'surface.json');

  test('the API has only grown', () => {
    setConfig(parseConfig({}));
    expect(apiBreaks(readFixture(release, 'openapi.json'), openApiDocument())).toEqual([]);
  });

  test.each(['sqlite', 'postgres'])('its migrations for %s are unchanged, and still come first', (engine) => {
    const migrations = released.migrations[engine];
    expect(migrations).not.toEqual([]);
    expect(migrationsIn(root)[engine].slice(0, migrations.length)).toEqual(migrations);
  });

  test('every setting takes what it took, and has the same default', () => {
    const [before, after] = [released.settings, z.toJSONSchema(SETTINGS, { io: 'input' })];
    expect(before.properties).toHaveProperty('siteName');
    expect(schemaBreaks('settings', before, after, { direction: 'sent', documents: [before, after] })).toEqual([]);
  });

  // The first release has no such list.
  test.runIf(released.actionIds)('every server action has the id that it had', () => {
    expect(released.actionIds).toHaveLength(released.serverActions.length);
    expect(actionIdsIn(root)).toEqual(expect.arrayContaining(released.actionIds));
  });

  test.each([
    ['environment variable', 'environment'],
    ['command or flag', 'commands'],
    ['route', 'routes'],
    ['server action', 'serverActions'],
    ['attribute of an embedded script', 'embedAttributes'],
  ])('no %s is gone', (_name, kind) => {
    expect(released[kind]).not.toEqual([]);
    expect(released[kind].filter((name) => !today[kind].includes(name))).toEqual([]);
  });
});
