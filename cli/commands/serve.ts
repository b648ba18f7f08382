import type { Command } from 'commander';

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('serve the site until stopped')
    .option('--dev', 'reload pages as their source changes (in a checkout only)')
    .action(async ({ dev = false }: { dev?: boolean }) => {
      const { serve } = await import('@/server/serve');
      const { prepareTextsInWorker } = await import('@/server/text-pool');
      prepareTextsInWorker();
      await serve(dev);
    });
}
