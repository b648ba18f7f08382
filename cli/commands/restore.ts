import type { Command } from 'commander';
import { restoreSite } from '@/lib/transfer/backup/backup';
import { parseConfig } from '@/lib/core/config/config';
import { unwrap } from '@/lib/core/use-case';
import { withSite } from '../with-site';

export function addRestoreCommand(program: Command): void {
  program
    .command('restore')
    .description('check a backup, then put it in the place of the database, which is kept; stop the site first')
    .argument('<file>', 'a file that "thicket backup" wrote')
    .action(async (file: string) => {
      const previousFile = unwrap(await restoreSite(parseConfig(process.env), file));
      if (previousFile) console.log(`The database that was here is kept as ${previousFile}.`);
      // Opening the site migrates a backup from an older version.
      await withSite(async () => console.log(`Restored ${file}.`));
    });
}
