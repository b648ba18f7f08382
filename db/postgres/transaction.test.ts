import { expect, test } from 'vitest';
import { banMember } from '@/lib/moderation/members/members';
import { besideAWriter } from '@/test/locks';
import { addMember, POSTGRES, withEmptySite } from '@/test/site';

withEmptySite();

test.runIf(POSTGRES)('a ban takes the site’s lock, but not for someone who may not ban', async () => {
  const [boss, ann, bob] = [await addMember('Boss', 'admin'), await addMember('Ann'), await addMember('Bob')];
  expect(await besideAWriter(() => banMember(null, ann.id, {}))).toBe('signed-out');
  expect(await besideAWriter(() => banMember(bob, ann.id, {}))).toBe('forbidden');
  expect(await besideAWriter(() => banMember(boss, ann.id, {}))).toBe('waited');
});
