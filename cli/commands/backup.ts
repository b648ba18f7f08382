import type { Command } from 'commander';
import { backUpSite } from '@/lib/transfer/backup/backup';
import { count } from '@/lib/core/count';
import { unwrap } from '@/lib/core/use-case';
import { withEmptinessWarning } from '../with-site';

export function addBackupCommand(program: Command): void {
  program
    .command('backup')
    .description('copy the database as it is at one moment; the site may be running')
    .argument('<file>', 'replaced only once the new copy has passed its check')
    .action((file: string) =>
      withEmptinessWarning(async () => {
        console.log(`Backed up to ${file} (${count(unwrap(await backUpSite(file)), 'byte')}), and checked the copy.`);
      }),
    );
}
