import type { Command } from 'commander';
import { addBackupCommand } from './backup';
import { addExportCommand } from './export';
import { addImportCommand } from './import';
import { addRestoreCommand } from './restore';

export function addTransferCommands(program: Command): void {
  addImportCommand(program);
  addExportCommand(program);
  addBackupCommand(program);
  addRestoreCommand(program);
}
