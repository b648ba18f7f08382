import { cpSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { describeError } from './describe-error';

test('better-sqlite3 without its addon gets the commands that build it', () => {
  const copy = mkdtempSync(join(tmpdir(), 'thicket-addon-'));
  onTestFinished(() => rmSync(copy, { recursive: true }));
  for (const name of ['lib', 'package.json'])
    cpSync(join('node_modules/better-sqlite3', name), join(copy, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(copy, 'node_modules'));
  const Database = createRequire(import.meta.url)(copy);

  expect(() => new Database(':memory:')).toThrow(
    expect.toSatisfy((error) => describeError(error).endsWith('npm rebuild better-sqlite3')),
  );
});
