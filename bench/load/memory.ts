// The memory of a server and its child processes, from Linux's /proc.
import { readFileSync } from 'node:fs';

const SAMPLE_MS = 25;

function megabytesIn(file: string, field: string): number {
  return Number(new RegExp(`^${field}:\\s+(\\d+)`, 'm').exec(readFileSync(file, 'utf8'))?.[1] ?? 0) / 1024;
}

function childMemory(pid: string): number {
  try {
    return megabytesIn(`/proc/${pid}/smaps_rollup`, 'Pss');
  } catch {
    // It has just ended.
    return 0;
  }
}

/**
 * In MB: the server's resident size, and the proportional size (PSS) of its children. The server's own PSS would be
 * lower, because it shares Node's program with the benchmark.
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
