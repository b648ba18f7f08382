import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';

/** Reads the first line of standard input. At a terminal, it shows a prompt and hides what is typed. */
export async function readPassword(): Promise<string> {
  const terminal = process.stdin.isTTY;
  const output = new Writable({ write: (_chunk, _encoding, done) => done() });
  const lines = createInterface({ input: process.stdin, output, terminal });
  if (terminal) process.stderr.write('Password: ');
  try {
    for await (const line of lines) return line;
    throw new Error('Give the password on standard input.');
  } finally {
    lines.close();
    if (terminal) process.stderr.write('\n');
  }
}
