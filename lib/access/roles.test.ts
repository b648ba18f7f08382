import { expect, test } from 'vitest';
import { reader, transaction } from '@/db/engine/connection';
import { findMember, updateMember } from '@/db/queries/accounts/members';
import { outbox } from '@/db/schema';
import { readVersions } from '@/db/queries/posts/versions';
import { giveApp } from '@/test/factors';
import { seedPost, setSettings } from '@/test/seed';
import { addMember, ok, withEmptySite } from '@/test/site';
import { postComment } from '../comments/reply';
import { actingViewer } from './factor-requirement';
import { resetAccount } from '../moderation/members/reset-factors';
import { wantsNotice } from '../notify/mail/notices';
import { loadInbox } from '../accounts/inbox';
import { search } from '../search/search';
import { loadAbout } from '../site/about';
import { parseThreadOptions } from '../thread/options';
import { loadThreadPage } from '../thread/page';
import { DAY } from '../core/runtime/time';
import { loadProfile } from '../accounts/profile';

withEmptySite({ SMTP_URL: 'smtp://127.0.0.1:9' });

const required = () => setSettings({ staffSecondFactor: 'required' });
const bannedFor = (ms: number) => (mod) =>
  transaction((tx) => updateMember(tx, mod.id, { bannedUntil: Date.now() + ms }));

test.each([
  ['is asked for no second factor', 'moderator', async () => {}],
  ['has the required second factor', 'moderator', (mod) => required().then(() => giveApp(mod))],
  ['lacks the required second factor', 'member', required],
  ['is banned', 'member', bannedFor(DAY)],
  ['was banned', 'moderator', bannedFor(-DAY)],
])('a moderator who %s is a %s in requests, badges, lists, notices and mail', async (_state, role, arrange) => {
  const mod = await addMember('Mod', 'moderator', { verifiedAt: 1, watchScope: 'all' });
  const postId = await seedPost(await addMember('Ann'));
  ok(await postComment(mod, { postId, body: 'Heron' }));
  await arrange(mod);
  await setSettings({ heldWords: ['casino'] });
  expect(ok(await postComment(await addMember('Bob'), { postId, body: 'casino' })).isPending).toBe(true);

  const [row, isStaff] = [await findMember(reader(), mod.id), role === 'moderator'];
  const badge = isStaff ? role : undefined;
  const mails = await reader().select().from(outbox);
  expect({
    request: (await actingViewer(row)).role,
    profile: await loadProfile(mod.id),
    thread: (await loadThreadPage(null, postId, parseThreadOptions({}))).comments[0].text.author.badge,
    search: (await search('heron', 1)).items[0].person.badge,
    isListed: (await loadAbout()).staff.length > 0,
    isNotified: (await loadInbox(mod, 1)).items.length > 0,
    mailed: mails.flatMap(({ memberId, topic }) => (memberId === mod.id && topic) || []).sort(),
    getsWaitingMail: await wantsNotice(reader(), row, 'watch'),
  }).toMatchObject({
    ...{ request: role, profile: { role, badge }, thread: badge, search: badge },
    ...{ isListed: isStaff, isNotified: isStaff, mailed: isStaff ? ['queue', 'watch'] : [], getsWaitingMail: isStaff },
  });
});

test('cached pages go stale when a second factor gives a role back, and when its loss withholds it', async () => {
  const mod = await addMember('Mod', 'moderator');
  await required();
  for (const change of [() => giveApp(mod), () => resetAccount(String(mod.id))]) {
    const before = (await readVersions(reader())).site;
    await change();
    expect((await readVersions(reader())).site).toBeGreaterThan(before);
  }
});
