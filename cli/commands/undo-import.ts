import type { Command } from 'commander';
import { pastImports, type PastImport } from '@/lib/transfer/import/history';
import { describeUndo } from '@/lib/transfer/import-summary';
import { eraseUndone, revertImport } from '@/lib/transfer/import/undo';
import { utc } from '@/lib/core/runtime/time';
import { parseId } from '@/lib/core/urls/url';
import { unwrap } from '@/lib/core/use-case';
import { withSite } from '../with-site';
import { postsAndComments } from '@/lib/core/count';

const STATES: Record<PastImport['status'], string> = {
  standing: '',
  unfinished: ' (unfinished: unless it is still running, import the same file again to continue it)',
  undoing: ' (partly undone)',
  undone: ' (undone)',
};

export function addUndoImportCommands(program: Command): void {
  program
    .command('imports')
    .description('list past imports, the newest first')
    .option('--json', 'print the list as JSON')
    .action(({ json }: { json?: boolean }) =>
      withSite(async () => {
        const all: PastImport[] = [];
        for (let page = 1, hasMore = true; hasMore; page++) {
          const listed = await pastImports(page);
          all.push(...listed.items);
          hasMore = listed.hasMore;
        }
        console.log(json ? JSON.stringify(all) : all.map(line).join('\n') || 'Nothing has been imported.');
      }),
    );

  program
    .command('undo-import')
    .description('remove what an import has added, leaving placeholders where people have replied since')
    .argument('<id>', 'its number, as "thicket imports" lists it')
    .action((id: string) =>
      withSite(async () => {
        const { commentCount, postCount, keptPostCount } = unwrap(await revertImport(parseId(id) ?? 0));
        console.log(describeUndo(commentCount, postCount, keptPostCount));
        console.error('Erasing its text. If you stop this, the server’s hourly clean-up does the rest.');
        await eraseUndone();
      }),
    );
}

function line({ id, fileName, createdAt, status, postCount, commentCount, format }: PastImport): string {
  const source = createdAt ? `${utc(createdAt)}  ${fileName}` : 'By an earlier release';
  return `${id}  ${source}: ${postsAndComments(postCount, commentCount)} in the ${format} format${STATES[status]}`;
}
