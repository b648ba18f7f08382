// Times `thicket import` and `thicket export` on generated files.
import { spawnSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '@/lib/core/runtime/package-files';
import { printRow } from './pages/report';
import { inTemporaryFolder } from './setup';
import { median } from './statistics';
import { writeComments } from './transfer/files';

const MEGABYTE = 1024 * 1024;
const KINDS: Kind[] = ['xml', 'csv', 'json'];

/** This is preloaded into the command's process, and writes its resource usage on exit. */
const PROBE = `import { writeFileSync } from 'node:fs';
  process.on('exit', () => writeFileSync(process.env.BENCH_USAGE, JSON.stringify(process.resourceUsage())));`;

interface Run {
  seconds: number;
  peakMegabytes: number;
  output: string;
}

type Kind = Parameters<typeof writeComments>[1];
type Sample = Run & { task: string; size: number; megabytes: number };

function thicket(folder: string, args: string[]): Run {
  const usageFile = join(folder, 'usage.json');
  const probe = `data:text/javascript,${encodeURIComponent(PROBE)}`;
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', probe, join(packageRoot(), 'cli/bin.mjs'), ...args],
    {
      env: { ...process.env, THICKET_DATA_DIR: join(folder, 'data'), BENCH_USAGE: usageFile },
      encoding: 'utf8',
      maxBuffer: 256 * MEGABYTE,
    },
  );
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`thicket ${args.join(' ')} failed: ${stderr}`);
  const usage = JSON.parse(readFileSync(usageFile, 'utf8')) as NodeJS.ResourceUsage;
  return { seconds, peakMegabytes: usage.maxRSS / 1024, output: stdout };
}

/** Imports a generated file into an empty site. After a CSV import, it also exports the site. */
function measure(kind: Kind, size: number): Promise<Sample[]> {
  return inTemporaryFolder(async (folder) => {
    const file = join(folder, `comments.${kind}`);
    const sample = (task: string, run: Run): Sample => ({
      ...run,
      task,
      size,
      megabytes: statSync(file).size / MEGABYTE,
    });
    await writeComments(file, kind, size);
    const imported = sample(`Import ${kind.toUpperCase()}`, thicket(folder, ['import', file, '--json']));
    const { added } = JSON.parse(imported.output) as { added: number };
    if (added !== size) throw new Error(`Only ${added} of ${size} comments were imported.`);
    return kind === 'csv' ? [imported, sample('Export', thicket(folder, ['export', file]))] : [imported];
  });
}

function report(samples: Sample[], task: string, sizes: number[]): void {
  const secondsOf = (runs: Sample[]): number => median(runs.map(({ seconds }) => seconds));
  const bySize = sizes.map((size) => samples.filter((sample) => sample.task === task && sample.size === size));
  for (const runs of bySize) {
    const max = (name: 'size' | 'megabytes' | 'peakMegabytes'): number =>
      Math.round(Math.max(...runs.map((run) => run[name])));
    const cells = [
      ...[task, max('size').toLocaleString('en'), `${max('megabytes')} MB`, `${secondsOf(runs).toFixed(1)} s`],
      ...[(secondsOf(runs) / secondsOf(bySize[0] ?? [])).toFixed(1), `${max('peakMegabytes')} MB`],
    ];
    printRow(cells);
  }
}

export async function benchTransfer(args: string[]): Promise<void> {
  const kinds = KINDS.filter((kind) => args.includes(kind));
  const numbers = args.filter((arg) => !kinds.includes(arg as Kind));
  const sizes = (numbers.length > 0 ? numbers.map(Number) : [100_000, 1_000_000]).sort((a, b) => a - b);
  if (!sizes.every((size) => Number.isInteger(size) && size > 0))
    throw new Error(`Give numbers of comments, or any of ${KINDS.join(', ')}.`);
  console.log('| Task | Comments | File | Time | × smallest | Peak memory |\n|---|--:|--:|--:|--:|--:|');
  // A machine's speed drifts, and that affects short runs most, so the smallest size runs before and after the others.
  const [smallest = 0, ...larger] = sizes;
  for (const kind of kinds.length > 0 ? kinds : KINDS) {
    const samples: Sample[] = [];
    for (const size of [smallest, smallest, ...larger, smallest, smallest])
      samples.push(...(await measure(kind, size)));
    for (const task of new Set(samples.map(({ task }) => task))) report(samples, task, sizes);
  }
}
