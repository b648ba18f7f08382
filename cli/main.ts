import { Command } from 'commander';
import packageJson from '../package.json';
import { addTransferCommands } from './commands/transfer';
import { addCheckCommand } from './commands/check';
import { addServeCommand } from './commands/serve';
import { addUserCommands } from './commands/user';

const program = new Command('thicket')
  .description('Posts with threaded comments. Settings come from environment variables: see docs/settings.md.')
  .version(packageJson.version)
  .showHelpAfterError('Add --help to see how the command is used.');

addTransferCommands(program);
addServeCommand(program);
addUserCommands(program);
addCheckCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  console.error(`thicket: ${error instanceof Error ? error.message : String(error)}`);
  process.exit(1);
}
