import { Option, type Command } from 'commander';
import { count } from '@/lib/core/count';
import { runJob } from '@/lib/transfer/uploads/run';
import { importFile } from '@/lib/transfer/import/import-file';
import { DATE_ORDERS, type TypedOptions } from '@/lib/transfer/import-options';
import {
  describeProgress,
  describeSummary,
  SYSTEMS,
  type Example,
  type Progress,
  type Summary,
} from '@/lib/transfer/import-summary';
import { excerpt } from '@/lib/text/html/plain-text';
import { oneLine } from '@/lib/core/input';
import { utc } from '@/lib/core/runtime/time';
import { unwrap } from '@/lib/core/use-case';
import { withSite } from '../with-site';
import { anonymous } from '@/lib/access/identity';

const POSTS_LISTED = 10;

export function addImportCommand(program: Command): void {
  program
    .command('import')
    .description(`import a table (JSON or CSV), or from ${SYSTEMS}`)
    .argument('<file>', 'the format is recognised from the content, and gzip is unpacked')
    .option('--dry-run', 'show what would happen, and change nothing')
    .option('--json', 'print the summary as JSON')
    .option('--site-url <url>', 'the site of pages that are only paths, such as https://blog.example.com')
    .option('--map <field=column>', "name a table's columns, as in body=Message,parent_id=Answers", joinMaps)
    .addOption(new Option('--date-order <order>', 'how to read a date such as 05/01/24').choices(DATE_ORDERS))
    .option('--time-zone <zone>', 'the zone of times that name none, such as Europe/Paris (default: UTC)')
    .option('--encoding <name>', 'the encoding of a file that is not Unicode, such as windows-1251')
    .option('--source <name>', 'files imported under one name share their ids, and no others do')
    .option('--force', 'import even if most parents are missing')
    .action((file: string, { json, ...options }: TypedOptions & { json?: boolean }) =>
      withSite(async () => {
        const result = await importFile(file, { ...options, onProgress: progressPrinter() });
        if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
        const summary = unwrap(result);
        console.log(json ? JSON.stringify(summary) : report(summary, Boolean(options.dryRun)));
      }),
    );

  // The server runs this command for a file that an admin has uploaded.
  program
    .command('import-upload', { hidden: true })
    .argument('<job>')
    .action((job: string) => withSite(() => runJob(Number(job))));
}

function joinMaps(next: string, earlier?: string): string {
  return earlier ? `${earlier},${next}` : next;
}

/** Updates one line in place at a terminal. Otherwise prints a new line every few seconds. */
function progressPrinter(): (progress: Progress) => void {
  const { isTTY } = process.stderr;
  let printedAt = Date.now();
  return (progress) => {
    if (Date.now() - printedAt < (isTTY ? 200 : 3000)) return;
    printedAt = Date.now();
    process.stderr.write(isTTY ? `\r\x1b[K${describeProgress(progress)}` : `${describeProgress(progress)}\n`);
  };
}

function report(summary: Summary, isDryRun: boolean): string {
  const { posts, warnings, examples = [], importId } = summary;
  return [
    ...describeSummary(summary, isDryRun),
    `${count(posts.length, 'post')}${posts.length > 0 ? ':' : '.'}`,
    ...posts.slice(0, POSTS_LISTED).map(({ path, title }) => `  ${path ?? '(new)'}  ${title}`),
    ...(posts.length > POSTS_LISTED ? [`  and ${count(posts.length - POSTS_LISTED, 'other')}`] : []),
    ...(examples.length > 0 ? ['Some of the comments:', ...examples.flatMap(exampleLines), ''] : []),
    ...warnings.map((warning) => `Warning: ${warning}`),
    ...(isDryRun ? ['This was a dry run: nothing was changed.'] : []),
    ...(importId ? [`To take it back: thicket undo-import ${importId}`] : []),
  ].join('\n');
}

function exampleLines({ author, createdAt, status, html, page, parent }: Example): string[] {
  const byline = [author ?? anonymous(), createdAt && utc(createdAt), status !== 'visible' && status];
  return [
    '',
    `  On “${page.title}”${page.url ? ` (${page.url})` : ''}`,
    ...(parent ? [`  In reply to ${parent.author ?? anonymous()}: ${oneLine(parent.excerpt) || '[deleted]'}`] : []),
    `  ${byline.filter(Boolean).join(', ')}:`,
    `    ${oneLine(excerpt(html, 300))}`,
  ];
}
