import type { Command } from 'commander';
import { addImportCommand } from './import';

export function addTransferCommands(program: Command): void {
  addImportCommand(program);
}
