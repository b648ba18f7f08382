import { text } from 'node:stream/consumers';
import { beforeEach, expect, test } from 'vitest';
import { reader, transaction } from '@/db/engine/connection';
import { updateMember } from '@/db/queries/accounts/members';
import { images, logEntries } from '@/db/schema';
import { inspect, phonePhoto, picture } from '@/test/images';
import { setSettings } from '@/test/seed';
import { addMember, ok, refusal, reloaded, withEmptySite } from '@/test/site';
import { imageResponse } from '../images/serve';
import { uploadImage } from '../images/upload';
import { discardAbandonedImages } from '../images/uses';
import { clearProfile } from '../moderation/members/clear-profile';
import { eraseExpired } from '../moderation/erase';
import { banMember } from '../moderation/members/members';
import { undo } from '../moderation/undo';
import { loadInbox } from './inbox';
import { findFaults } from '../site/check';
import { DAY } from '../core/runtime/time';
import { deleteAccount } from './delete-account';
import { downloadOwnData } from './own-data';
import { changeProfile, loadProfile } from './profile';

withEmptySite();

let ann, moderator, avatar;
beforeEach(async () => {
  [ann, moderator] = [await addMember('Ann'), await addMember('Mod', 'moderator')];
  ok(await changeProfile(ann, { bio: 'Zq grows pears', website: 'zq.example/me', avatar: await phonePhoto() }));
  ({ avatar } = await loadProfile(ann.id));
});

const storedImages = async () => (await reader().select().from(images)).length;

test('an avatar is an upright square without metadata, public at once, and outlasts the clean-up', async () => {
  await discardAbandonedImages(Date.now() + 100 * DAY);
  const { body } = await imageResponse(null, avatar);
  expect(await inspect(body)).toMatchObject({
    width: 128,
    height: 128,
    hasMetadata: false,
    top: 'red',
    bottom: 'blue',
  });
  expect(ok(await uploadImage(ann, await phonePhoto())).height).toBe(400);
});

test('a replaced or removed avatar is deleted, and the text stays', async () => {
  ok(await changeProfile(ann, { avatar: await picture().png().toBuffer() }));
  expect([await imageResponse(ann, avatar), await storedImages()]).toEqual([undefined, 1]);
  ok(await changeProfile(ann, { avatar: null }));
  expect([await storedImages(), await loadProfile(ann.id)]).toMatchObject([
    0,
    { avatar: null, website: 'https://zq.example/me' },
  ]);
});

test('bad input is refused by its field, and changes nothing', async () => {
  const before = await loadProfile(ann.id);
  await setSettings({ heldWords: ['casino'] });
  for (const [change, field] of [
    [{ website: 'javascript:alert(1)' }, 'website'],
    [{ website: 'best-casino.example' }, 'website'],
    [{ bio: 'Visit my Casino' }, 'bio'],
    [{ bio: 'x'.repeat(301) }, 'bio'],
    [{ bio: 'Fine', avatar: Buffer.from('<svg/>') }, 'image'],
  ] as const)
    expect(await changeProfile(ann, change)).toMatchObject({ code: 'invalid', field });
  await setSettings({ imageRole: 'nobody' });
  expect(await changeProfile(ann, { avatar: await phonePhoto() })).toEqual(refusal('forbidden', 'no images'));
  expect(await loadProfile(ann.id)).toEqual(before);
});

test('a moderator clears a picture and a text, the member is told, and an undo brings both back', async () => {
  const before = await loadProfile(ann.id);
  const entries = [
    ok(await clearProfile(moderator, ann.id, 'avatar', 'Rude')),
    ok(await clearProfile(moderator, ann.id, 'text')),
  ];
  expect(await loadProfile(ann.id)).toMatchObject({ avatar: null, bio: null, website: null });
  expect(await imageResponse(null, avatar)).toBeUndefined();
  expect((await loadInbox(ann, 1)).items[1].decision).toMatchObject({ isAboutProfile: true, reason: 'Rude' });
  for (const { entryId } of entries) ok(await undo(moderator, entryId));
  expect([await loadProfile(ann.id), (await imageResponse(null, avatar)).status, await findFaults()]).toEqual([
    before,
    200,
    [],
  ]);
});

test('an undo does not overwrite a newer profile, and what was cleared is erased in time', async () => {
  const [words, image] = [
    ok(await clearProfile(moderator, ann.id, 'text')),
    ok(await clearProfile(moderator, ann.id, 'avatar')),
  ];
  ok(await changeProfile(ann, { bio: 'Newer' }));
  expect(await undo(moderator, words.entryId)).toEqual(refusal('conflict', 'changed their profile'));
  await discardAbandonedImages(Date.now() + 8 * DAY);
  expect(await undo(moderator, image.entryId)).toEqual(refusal('conflict', 'erased'));
  await eraseExpired(Date.now() + 31 * DAY);
  expect(JSON.stringify(await reader().select().from(logEntries))).not.toMatch(/zq/i);
});

test('a ban hides the text and the link', async () => {
  ok(await banMember(moderator, ann.id, {}));
  expect(await loadProfile(ann.id)).toMatchObject({ bio: null, website: null });
});

test('a member’s download holds their profile, and deleting the account erases it, from the log too', async () => {
  const data = JSON.parse(await text(ok(await downloadOwnData(await reloaded(ann)))));
  expect([data.profile.bio, data.images[0].path]).toEqual(['Zq grows pears', data.profile.avatar]);
  ok(await clearProfile(moderator, ann.id, 'text'));
  ok(await deleteAccount(ann, '', 'ip'));
  expect(JSON.stringify(await reader().select().from(logEntries))).not.toMatch(/zq/i);
  expect([await storedImages(), await findFaults()]).toEqual([0, []]);
});

test('`check` finds an avatar that is missing', async () => {
  await transaction((tx) => updateMember(tx, moderator.id, { avatar: 'lost.webp' }));
  expect(await findFaults()).toMatchObject([{ message: `Image: the avatar of member ${moderator.id} is missing.` }]);
});
