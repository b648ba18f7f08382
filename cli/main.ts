import { Command } from 'commander';
import { explainOutage } from '@/lib/site/storage-messages';
import packageJson from '../package.json';
import { addBackupCommands } from './commands/backup';
import { addCheckCommand } from './commands/check';
import { addExportCommand } from './commands/export';
import { addImportCommand } from './commands/import';
import { addMoveThreadsCommand } from './commands/move-threads';
import { addServeCommand } from './commands/serve';
import { addUndoImportCommands } from './commands/undo-import';
import { addUserCommands } from './commands/user';
import { describeError } from './describe-error';

const program = new Command('thicket')
  .description('Posts with threaded comments. Settings come from environment variables: see docs/settings.md.')
  .version(packageJson.version)
  .showHelpAfterError('Add --help to see how the command is used.');

addImportCommand(program);
addUndoImportCommands(program);
addMoveThreadsCommand(program);
addExportCommand(program);
addBackupCommands(program);
addServeCommand(program);
addUserCommands(program);
addCheckCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  console.error(`thicket: ${(await explainOutage(error)) ?? describeError(error)}`);
  process.exit(1);
}
