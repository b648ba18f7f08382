import type { Command } from 'commander';
import { count } from '@/lib/core/count';
import { exportSite } from '@/lib/transfer/export/export-site';
import { unwrap } from '@/lib/core/use-case';
import { withEmptinessWarning } from '../with-site';

export function addExportCommand(program: Command): void {
  program
    .command('export')
    .description('write the whole site as JSON Lines, which "thicket import" reads')
    .argument('<file>', 'compressed if its name ends in .gz')
    .action((file: string) =>
      withEmptinessWarning(async () => {
        const { rows, checksum } = unwrap(await exportSite(file));
        const [members, posts, comments] = ['member', 'post', 'comment'].map((noun) =>
          count(rows[`${noun}s`] ?? 0, noun),
        );
        console.log(`Exported ${members}, ${posts} and ${comments} to ${file}.\nChecksum: ${checksum}`);
      }),
    );
}
