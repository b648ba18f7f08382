import { beforeEach, expect, test } from 'vitest';
import { fingerprintsOf, settingsIn } from '@/components/moderation/settings-fields';
import { setSettings } from '@/test/seed';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { PSEUDO_LANGUAGE, pseudoText } from '../core/language/pseudo';
import { inLanguage } from '../core/language/scope';
import { requests } from '../core/request';
import { changeSettings } from './change-settings';
import { loadSettings } from '../core/settings/settings';

withEmptySite();

let admin;
beforeEach(async () => void (admin = await addMember('Boss', 'admin')));

test('a form without the language leaves it alone', async () => {
  ok(await changeSettings(admin, { language: 'auto' }));
  const form = new FormData();
  form.set('siteName', 'Forum');
  // Reading a form's pictures needs a request.
  ok(await changeSettings(admin, await requests.run({}, () => settingsIn(form))));
  expect(await loadSettings()).toMatchObject({ siteName: 'Forum', language: 'auto' });
});

test('a form from an older tab saves only the fields that were changed in it', async () => {
  ok(await changeSettings(admin, { rules: 'Be kind.\nBe brief.', heldWords: ['casino', 'pills'] }));
  const form = new FormData();
  const sent = {
    shown: fingerprintsOf(await loadSettings()),
    ...{ rules: 'Be kind.\r\nBe brief.', heldWords: 'casino\r\npills', premoderation: 'off', downVotes: 'on' },
    ...{ editMinutes: '0', siteName: 'Forum' },
  };
  for (const [name, value] of Object.entries(sent)) form.set(name, value);
  const newer = { rules: 'None', heldWords: [], premoderation: 'all', downVotes: false, editMinutes: 5 };
  ok(await changeSettings(admin, newer));
  ok(await changeSettings(admin, await requests.run({}, () => settingsIn(form))));
  expect(await loadSettings()).toMatchObject({ ...newer, siteName: 'Forum' });
});

test('a language without a catalogue can be kept, but not chosen', async () => {
  expect(await changeSettings(admin, { language: 'tlh' })).toEqual(refusal('invalid', 'one of these'));
  await setSettings({ language: 'tlh' });
  ok(await changeSettings(admin, { language: 'tlh', siteName: 'Forum' }));
});

test.each([
  [{ siteName: ' ' }, 'The site name is empty.'],
  [{ editMinutes: -1 }, 'The edit window must be a whole number from 0 to'],
  [{ editMinutes: NaN }, 'The edit window must be a whole number from 0 to'],
  [{ footerLinks: ['123'] }, '“123” is not a link.'],
  [{ signUp: 'ajar' }, 'A setting is wrong.'],
])('%j is refused in the language of the request', async (changes, message) => {
  expect(await inLanguage(PSEUDO_LANGUAGE, () => changeSettings(admin, changes))).toEqual(
    refusal('invalid', pseudoText(message)),
  );
  expect(await changeSettings(admin, changes)).toEqual(refusal('invalid', message));
});
