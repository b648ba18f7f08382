// Times the real command on generated files. Arguments are numbers of comments; the default is 100000 1000000.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageRoot } from '@/lib/site/open';
import { writeComments } from './transfer/files';

const MEGABYTE = 1024 * 1024;

/** Loaded into the command's process, to report its own use of the machine as it ends. */
const PROBE = `import { writeFileSync } from 'node:fs';
  process.on('exit', () => writeFileSync(process.env.BENCH_USAGE, JSON.stringify(process.resourceUsage())));`;

interface Run {
  seconds: number;
  cpuSeconds: number;
  peakMegabytes: number;
  output: string;
}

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
  const cpuSeconds = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
  return { seconds, cpuSeconds, peakMegabytes: usage.maxRSS / 1024, output: stdout };
}

export async function benchTransfer(args: string[]): Promise<void> {
  const sizes = args.length > 0 ? args.map(Number) : [100_000, 1_000_000];
  if (!sizes.every((size) => Number.isInteger(size) && size > 0)) throw new Error('Give numbers of comments.');
  console.log('| Task | Comments | File | Time | × smallest | Processor time | Peak memory | Load |');
  console.log('|---|--:|--:|--:|--:|--:|--:|--:|');

  const smallest = new Map<string, number>();
  const report = (task: string, size: number, file: string, { seconds, cpuSeconds, peakMegabytes }: Run): void => {
    const base = smallest.get(task) ?? seconds;
    smallest.set(task, base);
    const cells = [
      ...[task, size.toLocaleString('en'), `${Math.round(statSync(file).size / MEGABYTE)} MB`],
      ...[`${seconds.toFixed(1)} s`, (seconds / base).toFixed(1), `${cpuSeconds.toFixed(1)} s`],
      ...[`${Math.round(peakMegabytes)} MB`, loadavg()[0]?.toFixed(1)],
    ];
    console.log(`| ${cells.join(' | ')} |`);
  };

  for (const kind of ['xml', 'csv'] as const) {
    for (const size of sizes.toSorted((a, b) => a - b)) {
      const folder = mkdtempSync(join(tmpdir(), 'thicket-bench-'));
      try {
        const file = join(folder, `comments.${kind}`);
        await writeComments(file, kind, size);
        // In a checkout, the first command may have to build itself.
        thicket(folder, ['--version']);
        const run = thicket(folder, ['import', file, '--json']);
        const { added } = JSON.parse(run.output) as { added: number };
        if (added !== size) throw new Error(`Only ${added} of ${size} comments were imported.`);
        report(`Import ${kind.toUpperCase()}`, size, file, run);
        if (kind === 'csv') report('Export', size, file, thicket(folder, ['export', file]));
      } finally {
        rmSync(folder, { recursive: true });
      }
    }
  }
}
