import type { Command } from 'commander';
import { count } from '@/lib/core/count';
import { findFaults, repair } from '@/lib/site/check';
import { restoreAdvice } from '@/lib/transfer/backup/restore-advice';
import { withEmptinessWarning } from '../with-site';

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .description('verify the database, name each fault, and exit with 1 if any remains')
    .option('--repair', 'recompute wrong counts and scores')
    .action((options: { repair?: boolean }) =>
      withEmptinessWarning(async () => {
        let faults = await findFaults();
        const repairable = faults.filter((fault) => fault.repairable);
        if (options.repair && repairable.length > 0) {
          await repair();
          for (const { message } of repairable) console.log(`Repaired. ${message}`);
          faults = await findFaults();
        }
        for (const { message } of faults) console.log(message);
        const hint = faults.some((fault) => fault.repairable) ? ' --repair mends counts and scores.' : '';
        console.log(faults.length === 0 ? 'The database is sound.' : `Found ${count(faults.length, 'fault')}.${hint}`);
        const isDamaged = faults.some((fault) => fault.isDamage);
        if (isDamaged) console.log(`The database is damaged. ${await restoreAdvice()}`);
        if (faults.length > 0) process.exitCode = 1;
      }),
    );
}
