import type { Command } from 'commander';
import { count } from '@/lib/core/count';
import { nothingToMove, relocateThreads, type Moved } from '@/lib/embed/move-threads';
import { unwrap } from '@/lib/core/use-case';
import { withSite } from '../with-site';

export function addMoveThreadsCommand(program: Command): void {
  program
    .command('move-threads')
    .description("change the origin or the path prefix of a blog's threads, after it has moved")
    .argument('<from>', 'the old place, such as https://old.example.com or /blog')
    .argument('<to>', 'the new place, such as https://new.example.com or /posts')
    .option('--dry-run', 'show what would happen, and change nothing')
    .option('--json', 'print the result as JSON')
    .action((from: string, to: string, { dryRun, json }: { dryRun?: boolean; json?: boolean }) =>
      withSite(async () => {
        const moved = unwrap(await relocateThreads({ from, to, dryRun }));
        console.log(json ? JSON.stringify(moved) : report(moved, Boolean(dryRun)));
      }),
    );
}

function report({ threadCount, threads, warnings }: Moved, isDryRun: boolean): string {
  if (threadCount === 0) return nothingToMove();
  return [
    `${isDryRun ? 'Would move' : 'Moved'} ${count(threadCount, 'thread')}:`,
    ...threads.map(({ from, to }) => `  ${from} → ${to}`),
    ...(threadCount > threads.length ? [`  and ${count(threadCount - threads.length, 'other')}`] : []),
    ...warnings.map((warning) => `Warning: ${warning}`),
    ...(isDryRun ? ['This was a dry run: nothing was changed.'] : []),
  ].join('\n');
}
