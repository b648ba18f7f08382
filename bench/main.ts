import { cpus, totalmem } from 'node:os';
import { Command, Option } from 'commander';
import { benchBounds, benchBoundsOn, ENGINES, type BoundsOptions } from './bounds/run';
import { benchPages, PARTS, type PageOptions } from './pages/run';
import { benchSubtrees, benchSubtreesOn } from './subtrees';
import { benchTransfer } from './transfer';

const program = new Command('npm run bench --').description(
  'Measures the production build. docs/performance.md has the method.',
);

program
  .command('pages', { isDefault: true })
  .description('thread pages: speed, size, scale, memory, embeds, and the browser (the default)')
  .option('--thread <file>', 'a thread to import, instead of a generated one of 1,406 comments')
  .option('--peer <url>', 'another server’s page with the same thread, on this machine, to measure in alternation')
  .option('--embed-peer-small <url>', 'an article on this machine with the thread’s first 30 rows in Waline')
  .option('--embed-peer-big <url>', 'the same with the whole thread')
  .option('--release <checkout>', 'a checkout of an earlier release, to measure in alternation')
  .option('--language <code>', 'the site’s language in the parts weight, phone and embed')
  .addOption(new Option('--only <parts...>', 'run only these parts').choices(PARTS))
  .option('--keep <folder>', 'keep the large generated sites here, and use them again')
  .action((options: PageOptions) => benchPages(options));

program
  .command('bounds')
  .description('the most that one request can ask for: its time, and how long it holds the event loop')
  .option('--thread <file>', 'a thread to import, instead of a generated one of 1,406 comments')
  .addOption(new Option('--engine <name>', 'measure only on this one').choices(Object.keys(ENGINES)))
  .option('--only <words...>', 'run only the cases that have one of these in their name')
  .action((options: BoundsOptions) => benchBounds(options));
program.command('bounds-on <options>', { hidden: true }).action(benchBoundsOn);

program.command('subtrees').description('delete, restore and move subtrees of growing size').action(benchSubtrees);
program.command('subtrees-on <url>', { hidden: true }).action(benchSubtreesOn);

program
  .command('transfer')
  .description('import and export')
  .argument(
    '[choices...]',
    'numbers of comments (default: 100000 1000000), and any of xml, csv and json (default: all)',
  )
  .action(benchTransfer);

program.hook('preAction', (_, command) => {
  if (command.name().endsWith('-on')) return;
  const gigabytes = Math.round(totalmem() / 2 ** 30);
  console.log(`${cpus().length} × ${cpus()[0]?.model}, ${gigabytes} GB, Node ${process.versions.node}\n`);
});

await program.parseAsync();
