// The memory of a server and its child processes, from Linux's /proc.
import { readFileSync } from 'node:fs';

const SAMPLE_MS = 25;

function megabytesIn(file: string, field: string): number {
  const lines = [...readFileSync(file, 'utf8').matchAll(new RegExp(`^${field}:\\s+(\\d+)`, 'gm'))];
  return lines.reduce((sum, [, kilobytes]) => sum + Number(kilobytes) / 1024, 0);
}

function childMemory(pid: string): number {
  try {
    return megabytesIn(`/proc/${pid}/smaps_rollup`, 'Private_(?:Clean|Dirty)');
  } catch {
    // It has just ended.
    return 0;
  }
}

/**
 * In MB: the server's resident size, and what its children do not share with it. That is their total PSS on a machine
 * of their own. Here their PSS would be lower, because the benchmark runs on Node too.
 */
export function memoryOf(pid: number): number {
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
  return children.reduce((sum, child) => sum + childMemory(child), megabytesIn(`/proc/${pid}/status`, 'VmRSS'));
}

export async function peakMemoryDuring(pid: number, work: () => Promise<unknown>): Promise<number> {
  let peak = memoryOf(pid);
  const timer = setInterval(() => (peak = Math.max(peak, memoryOf(pid))), SAMPLE_MS);
  await work().finally(() => clearInterval(timer));
  return peak;
}
