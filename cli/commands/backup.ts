import type { Command } from 'commander';
import { backUpSite, restoreSite } from '@/lib/transfer/backup/backup';
import { parseConfig } from '@/lib/core/config/config';
import { count } from '@/lib/core/count';
import { unwrap } from '@/lib/core/use-case';
import { withEmptinessWarning, withSite } from '../with-site';

export function addBackupCommands(program: Command): void {
  program
    .command('backup')
    .description('copy the database as it is at one moment; the site may be running')
    .argument('<file>', 'replaced only once the new copy has passed its check')
    .action((file: string) =>
      withEmptinessWarning(async () => {
        console.log(`Backed up to ${file} (${count(unwrap(await backUpSite(file)), 'byte')}), and checked the copy.`);
      }),
    );

  program
    .command('restore')
    .description('check a backup, then put it in the place of the database, which is kept; stop the site first')
    .argument('<file>', 'a file that "thicket backup" wrote')
    .action(async (file: string) => {
      const previousFile = unwrap(await restoreSite(parseConfig(process.env), file));
      if (previousFile) console.log(`The database that was here is kept as ${previousFile}.`);
      console.log(`Restored ${file}.`);
      // Opening the site migrates a backup from an older version.
      await withSite(async () => {});
    });
}
