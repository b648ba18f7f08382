import type { Command } from 'commander';
import { addBackupCommands } from './backup';
import { addCheckCommand } from './check';
import { addExportCommand } from './export';
import { addImportCommand } from './import';
import { addMoveThreadsCommand } from './move-threads';
import { addUndoImportCommands } from './undo-import';
import { addUserCommands } from './user';

/** Every command but `serve`. */
export function addMaintenanceCommands(program: Command): void {
  addImportCommand(program);
  addUndoImportCommands(program);
  addMoveThreadsCommand(program);
  addExportCommand(program);
  addBackupCommands(program);
  addUserCommands(program);
  addCheckCommand(program);
}
