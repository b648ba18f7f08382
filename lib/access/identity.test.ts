import { expect, test } from 'vitest';
import { reader } from '@/db/engine/connection';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { attempt } from '../core/use-case';
import { changeName } from '../auth/change-account';
import { guestName } from './identity';

withEmptySite();

test.each([
  ['ann', '\u2800', refusal('invalid', 'empty')],
  ['ann', 'ann\u2800', refusal('conflict')],
  ['ann', '\u0430nn', refusal('conflict')],
  ['\u0430nn', 'Ann', refusal('conflict')],
  ['Ian', '\u0406an', refusal('conflict')],
  ['Bob', '\u0412\u03bfb', refusal('conflict')],
  ['ann', '\u0430nonymous', refusal('conflict')],
  ['barn', 'bam', expect.objectContaining({ ok: true })],
  ['Jose', 'José', expect.objectContaining({ ok: true })],
  ['Анна', 'Инна', expect.objectContaining({ ok: true })],
])('beside a member %j, the name %j is judged alike for members and guests', async (taken, wanted, outcome) => {
  ok(await changeName(await addMember('First'), taken));
  expect(await attempt(() => guestName(reader(), wanted))).toEqual(outcome);
  expect(await changeName(await addMember('Second'), wanted)).toEqual(outcome);
});
