import { connectForReading } from './connect';
import { isDamage } from './outage';

export function integrityFaults(file: string): string[] {
  // The check uses a connection's cached state of the search index, so an old connection would report false faults.
  const client = connectForReading(file);
  const faults: string[] = [];
  try {
    // A row may hold several faults under a heading.
    for (const row of client.prepare<[], string>('pragma integrity_check').pluck().iterate())
      faults.push(...row.split('\n').filter((line) => line !== 'ok' && !line.startsWith('***')));
    const broken = client.pragma('foreign_key_check') as { table: string; rowid: number; parent: string }[];
    for (const { table, rowid, parent } of broken)
      faults.push(`row ${rowid} of ${table} refers to a missing row of ${parent}`);
  } catch (error) {
    if (!isDamage(error)) throw error;
    faults.push('part of the file cannot be read, so the check stopped');
  } finally {
    client.close();
  }
  return faults;
}
