import { cpus, totalmem } from 'node:os';
import { Command, Option } from 'commander';
import { benchBounds } from './bounds/run';
import { benchMix } from './load/mix';
import { benchLoad, LOAD_PARTS } from './load/run';
import { benchPages, PARTS } from './pages/run';
import { ENGINES } from './setup';
import { benchSubtrees } from './subtrees';
import { benchTransfer } from './transfer';

const thread = new Option('--thread <file>', 'a thread to import, instead of a generated one of 1,406 comments');
const engine = new Option('--engine <name>', 'measure only on this database').choices(Object.keys(ENGINES));

const program = new Command('npm run bench --').description(
  'Measures the production build, and exits with 1 if it misses a target. See docs/performance.md.',
);

program
  .command('pages', { isDefault: true })
  .description('thread pages: speed, size, scale, memory, embeds, and the browser (the default)')
  .addOption(thread)
  .option('--peer <url>', 'a WordPress page on this machine with the same thread, to compare with')
  .option('--embed-peer-small <url>', 'an article on this machine with the thread’s first 30 rows in Waline')
  .option('--embed-peer-big <url>', 'the same with the whole thread')
  .option('--language <code>', 'the site’s language in the parts weight, phone and embed')
  .addOption(new Option('--only <parts...>', 'run only these parts').choices(PARTS))
  .option('--keep <folder>', 'keep the large generated sites here, and reuse them in later runs')
  .action(benchPages);

program
  .command('load')
  .description('a flood of requests, memory when idle and at its peak, and the cost of uncached pages (Linux only)')
  .addOption(thread)
  .addOption(new Option('--only <parts...>', 'run only these parts').choices(LOAD_PARTS))
  .action(benchLoad);

program
  .command('mix')
  .description('a crawl, members, sign-ins and uploads at once: lost writes, errors and memory (Linux only)')
  .addOption(thread)
  .addOption(new Option('--engine <name>', 'the database').choices(Object.keys(ENGINES)).default('sqlite'))
  .option('--minutes <number>', 'how long it lasts', Number, 10)
  .action(benchMix);

program
  .command('bounds')
  .description('the most expensive requests: their time, and how long they block the event loop')
  .addOption(thread)
  .addOption(engine)
  .option('--only <words...>', 'run only the cases that have one of these in their name')
  .action(benchBounds);

program
  .command('subtrees')
  .description('delete, restore and move subtrees of growing size')
  .addOption(engine)
  .action(benchSubtrees);

program
  .command('transfer')
  .description('import and export')
  .argument(
    '[choices...]',
    'numbers of comments (default: 100000 1000000), and any of xml, csv and json (default: all)',
  )
  .action(benchTransfer);

program.hook('preAction', () => {
  const gigabytes = Math.round(totalmem() / 2 ** 30);
  console.log(`${cpus().length} × ${cpus()[0]?.model}, ${gigabytes} GB, Node ${process.versions.node}\n`);
});

await program.parseAsync();
