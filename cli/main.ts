import { Command } from 'commander';
import { explainOutage } from '@/lib/site/storage-messages';
import packageJson from '../package.json';
import { addServeCommand } from './commands/serve';
import { describeError } from './describe-error';

const program = new Command('thicket')
  .description('Posts with threaded comments. Settings come from environment variables: see docs/settings.md.')
  .version(packageJson.version)
  .showHelpAfterError('Add --help to see how the command is used.');

addServeCommand(program);
// A server would hold the other commands' code in memory for as long as it runs.
if (process.argv[2] !== 'serve') (await import('./commands/maintenance')).addMaintenanceCommands(program);

try {
  await program.parseAsync();
} catch (error) {
  console.error(`thicket: ${(await explainOutage(error)) ?? describeError(error)}`);
  process.exit(1);
}
