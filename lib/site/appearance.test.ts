import { readFileSync } from 'node:fs';
import { wcagContrast } from 'culori';
import sharp from 'sharp';
import { beforeEach, expect, test } from 'vitest';
import { reader } from '@/db/engine/connection';
import { images } from '@/db/schema';
import { imageWorker, picture } from '@/test/images';
import { fillLimiter } from '@/test/limiter';
import { seedPost } from '@/test/seed';
import { addMember, ok, withEmptySite } from '@/test/site';
import { deleteAccount } from '../accounts/delete-account';
import { FOREVER } from '../access/viewer';
import { imageResponse } from '../images/serve';
import { deletePost } from '../posts/delete';
import { loadAbout } from './about';
import { shadesOf } from '../core/settings/accent';
import { changeSettings } from './change-settings';
import { loadFirstSteps } from './first-steps';
import { parseLink } from '../core/settings/links';
import { iconResponse, customCssPath, iconPath } from './appearance';
import { addSampleIfEmpty } from './sample';
import { loadSettings } from '../core/settings/settings';

withEmptySite();

let admin;
beforeEach(async () => void (admin = await addMember('Boss', 'admin')));

const BASE_CSS = readFileSync('components/ui/base.css', 'utf8');

test('for every three-digit colour, the accent and the text are readable on each of the stylesheet’s backgrounds', () => {
  let least = Infinity;
  for (const [index, scheme] of (['light', 'dark'] as const).entries()) {
    const colorOf = (name: string) =>
      new RegExp(`--${name}: var\\(--light, (#\\w+)\\) var\\(--dark, (#\\w+)\\)`).exec(BASE_CSS)[index + 1];
    const [backgrounds, texts] = [
      ['page', 'raised', 'field', 'danger-wash'].map(colorOf),
      ['text', 'quiet'].map(colorOf),
    ];
    for (let number = 0; number < 4_096; number++) {
      const { accent, wash } = shadesOf(`#${number.toString(16).padStart(3, '0').replace(/./g, '$&$&')}`, scheme);
      least = Math.min(
        least,
        ...[wash, ...backgrounds].map((on) => wcagContrast(accent, on)),
        ...texts.map((text) => wcagContrast(text, wash)),
      );
    }
  }
  expect(least).toBeGreaterThanOrEqual(4.5);
  expect(shadesOf('#1d4ed8', 'light').accent).toBe('#1d4ed8');
});

test('every documented CSS variable is defined', () => {
  const documented = readFileSync('docs/appearance.md', 'utf8').match(/(?<=`)--[\w-]+(?=`)/g);
  expect(documented.length).toBeGreaterThan(10);
  expect(documented.filter((name) => !BASE_CSS.includes(`  ${name}:`))).toEqual([]);
});

test('an accent is stored as hex, and anything else is refused', async () => {
  for (const [typed, stored] of [
    ['#F0a', '#ff00aa'],
    ['RebeccaPurple', '#663399'],
    ['', '#1a6647'],
  ]) {
    ok(await changeSettings(admin, { accentColor: typed }));
    expect((await loadSettings()).accentColor).toBe(stored);
  }
  for (const accentColor of ['red;}body{display:none', '</style>', 'rgb(', 'constructor'])
    expect(await changeSettings(admin, { accentColor }), accentColor).toMatchObject({
      code: 'invalid',
      field: 'accentColor',
    });
});

test.each([
  ['My blog https://example.com/a', ['My blog', 'https://example.com/a']],
  ['Blog | example.com', ['Blog', 'https://example.com/']],
  ['Privacy: /posts/2', ['Privacy', '/posts/2']],
  ['[Write](mailto:a@example.com)', ['Write', 'mailto:a@example.com']],
  ['Run javascript:alert(1)', undefined],
  ['Away //example.com', undefined],
  ['https://example.com', undefined],
])('the line %j is the link %j', (line, link) => {
  expect(parseLink(line)).toEqual(link && { label: link[0], href: link[1] });
});

test('custom CSS is on public pages and the embed, and never where one administers or gives a password', async () => {
  expect(customCssPath(await loadSettings(), '/')).toBeUndefined();
  ok(await changeSettings(admin, { customCss: 'body { display: none }' }));
  const settings = await loadSettings();
  const styled = ['/', '/posts/1', '/embed?url=x', '/about', '/tags/admin'];
  const plain = [
    '/admin',
    '/admin/settings?x',
    '/login?next=/',
    '/signup',
    '/setup',
    '/forgot',
    '/reset',
    '/embed/sign-in',
    '/account',
    '/account/delete',
  ];
  expect([...styled, ...plain].filter((url) => customCssPath(settings, url))).toEqual(styled);
  expect(customCssPath({ ...settings, customCss: 'a {}' }, '/')).not.toBe(customCssPath(settings, '/'));
});

test('a logo and an icon outlast their admin, are replaced whole, and a refused form stores neither', async () => {
  const [logo, icon] = [await picture(1_200, 600).png().toBuffer(), await picture(500, 400).jpeg().toBuffer()];
  expect(await changeSettings(admin, { logo, siteName: '' })).toMatchObject({ field: 'siteName' });
  expect(await changeSettings(admin, { logo, icon: Buffer.from('text') })).toMatchObject({ field: 'icon' });
  for (let times = 0; times < 2; times++) ok(await changeSettings(admin, { logo, icon }));
  const heir = await addMember('Heir', 'admin');
  ok(await deleteAccount(admin, '', 'ip'));
  const settings = await loadSettings();
  expect([settings.logo, (await imageResponse(null, settings.logo.name)).status]).toMatchObject([
    { width: 192, height: 96 },
    200,
  ]);
  expect(await sharp((await iconResponse(iconPath(settings))).body).metadata()).toMatchObject({
    format: 'png',
    width: 192,
    height: 192,
  });
  expect(await reader().select().from(images)).toHaveLength(2);
  ok(await changeSettings(heir, { logo: null, icon: null }));
  expect([await reader().select().from(images), iconPath(await loadSettings())]).toEqual([[], '/icon.svg']);
});

test.each([
  ['black', 'dark'],
  ['white', 'light'],
  ['orangered', undefined],
])('a cut-out logo in %s has the tone %s', async (fill, tone) => {
  const drawing = `<svg xmlns="http://www.w3.org/2000/svg" width="60" height="60"><circle cx="30" cy="30" r="20" fill="${fill}"/></svg>`;
  ok(await changeSettings(admin, { logo: await sharp(Buffer.from(drawing)).png().toBuffer() }));
  expect((await loadSettings()).logo.tone).toBe(tone);
});

test('the rules are safe Markdown, beside the staff who are not banned', async () => {
  await addMember('Mod', 'moderator');
  await addMember('Former', 'moderator', { bannedUntil: FOREVER });
  await addMember('Ann');
  ok(await changeSettings(admin, { rules: 'Be *kind*.\r\n<script>' }));
  expect(await loadAbout()).toMatchObject({
    rulesHtml: '<p>Be <em>kind</em>.<br>\n&lt;script&gt;</p>',
    staff: [{ name: 'Boss' }, { name: 'Mod' }],
  });
});

test('the first steps are ticked off one by one and then go, and only admins get them', async () => {
  await addSampleIfEmpty();
  const left = async () =>
    Object.values((await loadFirstSteps(admin))?.isDone ?? {}).filter((isDone) => !isDone).length;
  expect(await loadFirstSteps(await addMember('Mod', 'moderator'))).toBeUndefined();
  const counts = [await left()];
  for (const change of [{ siteName: 'Garden' }, { accentColor: 'teal' }, { rules: 'Be kind' }]) {
    ok(await changeSettings(admin, change));
    counts.push(await left());
  }
  await seedPost(admin);
  expect([...counts, await left()]).toEqual([5, 4, 3, 2, 1]);
  ok(await deletePost(admin, (await loadFirstSteps(admin)).samplePostId));
  expect(await loadFirstSteps(admin)).toBeUndefined();
});

test('an icon that the converter is too busy for is answered with 503, and served later', async () => {
  ok(await changeSettings(admin, { icon: await picture().png().toBuffer() }));
  const path = iconPath(await loadSettings());
  const release = fillLimiter(imageWorker().limiter);
  expect((await iconResponse(path).finally(release)).status).toBe(503);
  expect((await iconResponse(path)).status).toBe(200);
});
