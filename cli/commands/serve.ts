import type { Command } from 'commander';
import { keepHeapSmall } from '@/server/heap';

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('serve the site until stopped')
    .option('--dev', 'reload pages as their source changes (in a checkout only)')
    .action(async ({ dev = false }: { dev?: boolean }) => {
      keepHeapSmall();
      const { serve } = await import('@/server/serve');
      const { prepareTextsInWorker } = await import('@/server/text-pool');
      prepareTextsInWorker();
      await serve(dev);
    });
}
