import { crc32 } from 'node:zlib';
import sharp from 'sharp';
import { beforeEach, expect, test } from 'vitest';
import { inspect, phonePhoto, picture, PLACE } from '@/test/images';
import { seedComment, seedPost, setSettings } from '@/test/seed';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { postComment } from '../comments/reply';
import { config, setConfig } from '../core/config/config';
import { MAX_IMAGE_BYTES } from '../core/limits';
import { renderMarkdown } from '../text/markdown/render';
import { holdsImagesOf } from '../spam/hold';
import { createPost } from '../posts/write';
import { loadSettings } from '../core/settings/settings';
import { parseThreadOptions } from '../thread/options';
import { loadThreadPage } from '../thread/page';
import { imageResponse } from './serve';
import { uploadImage } from './upload';

withEmptySite();

let ann;
beforeEach(async () => void (ann = await addMember('Ann')));

async function stored(file: Buffer) {
  const { path, width, height } = ok(await uploadImage(ann, file));
  return { size: [width, height], data: (await imageResponse(ann, path.split('/').at(-1))).body };
}

test.each(['jpeg', 'png', 'webp', 'gif', 'avif'] as const)('a %s file is stored as WebP', async (format) => {
  const { data } = await stored(await picture().toFormat(format).toBuffer());
  expect(await inspect(data)).toMatchObject({ format: 'webp', width: 40, height: 30 });
});

test('a photo from a phone is stored upright, and without its location', async () => {
  const photo = await phonePhoto();
  expect([photo.includes(PLACE), (await sharp(photo).metadata()).orientation]).toEqual([true, 6]);
  const { data, size } = await stored(photo);
  expect(await inspect(data)).toMatchObject({
    width: 300,
    height: 400,
    top: 'red',
    bottom: 'blue',
    hasMetadata: false,
  });
  expect(size).toEqual([300, 400]);
});

test('a large image is scaled down, and an animation keeps its frames', async () => {
  expect((await stored(await picture(3200, 200).png().toBuffer())).size).toEqual([1600, 100]);
  const frames = ['red', 'blue'].map((background) =>
    sharp({ create: { width: 2000, height: 20, channels: 3, background } }),
  );
  const gif = sharp(await Promise.all(frames.map((frame) => frame.png().toBuffer())), {
    join: { animated: true },
  }).gif();
  const { data, size } = await stored(await gif.toBuffer());
  expect([size, (await sharp(data).metadata()).pages]).toEqual([[1600, 16], 2]);
});

/** Its header claims a size that the file does not hold, so decoding it would give another message. */
async function pngClaiming(width: number, height: number, progressive = false) {
  const png = await picture().png({ progressive }).toBuffer();
  png.writeUInt32BE(width, 16);
  png.writeUInt32BE(height, 20);
  png.writeUInt32BE(crc32(png.subarray(12, 29)), 29);
  return png;
}

async function progressiveJpegClaiming(width: number, height: number) {
  const jpeg = await picture().jpeg({ progressive: true }).toBuffer();
  const frameHeader = jpeg.indexOf('ffc2', 0, 'hex');
  jpeg.writeUInt16BE(height, frameHeader + 5);
  jpeg.writeUInt16BE(width, frameHeader + 7);
  return jpeg;
}

test.each([
  ['SVG is not accepted', async () => Buffer.from('<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg"/>')],
  ['HEIC is not accepted', async () => Buffer.from('\0\0\0\x18ftypheic\0\0\0\0mif1heic')],
  ['not a JPEG, PNG', () => picture().tiff().toBuffer()],
  ['empty', async () => Buffer.alloc(0)],
  ['the limit is 10 MB', async () => Buffer.concat([await picture().png().toBuffer(), Buffer.alloc(MAX_IMAGE_BYTES)])],
  ['64 megapixels, and the limit is 52', () => pngClaiming(8_000, 8_000)],
  ['Save it without interlacing, or scale it down to', () => pngClaiming(7_000, 7_000, true)],
  ['Save it as a baseline JPEG', () => progressiveJpegClaiming(8_000, 6_000)],
  ['too much memory to convert. Scale it down to', () => pngClaiming(100_000, 500)],
  ['damaged', async () => (await picture(400, 300).png().toBuffer()).subarray(0, 200)],
])('a refusal says “%s”', async (words, make) => {
  expect(await uploadImage(ann, await make())).toEqual(refusal('invalid', words));
});

test('a tall screenshot keeps its size, unless it uses its alpha channel and so needs too much memory', async () => {
  setConfig({ ...config(), THICKET_IMAGE_MB: 64 });
  const screenshot = (alpha: number) => picture(400, 5_000).ensureAlpha(alpha).png().toBuffer();
  expect((await stored(await screenshot(1))).size).toEqual([400, 5_000]);
  expect((await stored(await screenshot(0.5))).size[1]).toBeLessThan(5_000);
});

test('a description stays text', async () => {
  const description = 'a ] [b](c) *d* `e` <f> \\ & "g" $h$ ||i|| www.example.com';
  const { markdown, path } = ok(await uploadImage(ann, await picture().png().toBuffer(), description));
  const html = renderMarkdown(markdown, { maths: true, referents: { images: { [path.split('/').at(-1)]: [40, 30] } } });
  expect(html).toContain(
    'alt="a ] [b](c) *d* `e` &lt;f&gt; \\ &amp; &quot;g&quot; $h$ ||i|| www.example.com" width="40" height="30" loading="lazy"',
  );
});

test('the settings say who may upload, and guests, the banned and the signed out never may', async () => {
  const file = await picture().png().toBuffer();
  const guest = await addMember('Guest', 'member', { kind: 'guest', email: null, nameKey: null });
  const [mod, admin] = [await addMember('Mod', 'moderator'), await addMember('Admin', 'admin')];
  const actors = [null, guest, { ...ann, ban: 'Banned' }, ann, mod, admin];
  for (const [imageRole, allowed] of Object.entries({ member: 3, moderator: 2, admin: 1, nobody: 0 })) {
    await setSettings({ imageRole });
    for (const [index, actor] of actors.entries()) {
      expect((await uploadImage(actor, file)).ok, `${imageRole} ${index}`).toBe(index >= actors.length - allowed);
    }
  }
});

test('the quota counts each member’s new images, and not a file that is sent again or refused unread', async () => {
  await setSettings({ imagesPerDay: 1 });
  const [first, second] = [await picture().png().toBuffer(), await picture().png().toBuffer()];
  expect((await uploadImage(ann, Buffer.from('no image'))).ok).toBe(false);
  expect((await uploadImage(ann, await pngClaiming(7_000, 7_000, true))).ok).toBe(false);
  expect(ok(await uploadImage(ann, first))).toEqual(ok(await uploadImage(ann, first)));
  expect(await uploadImage(ann, second)).toEqual(refusal('rate-limited', '1 image a day'));
  ok(await uploadImage(await addMember('Bob'), second));
});

test('a phone’s “50 MP” photo is taken', async () => {
  const photo = sharp({ create: { width: 8160, height: 6144, channels: 3, background: 'teal' } });
  expect((await stored(await photo.jpeg({ optimiseCoding: false }).toBuffer())).size).toEqual([1600, 1205]);
}, 60_000);

test('a photo that is sent again while it is being converted gives one image and one comment', async () => {
  await setSettings({ imagesPerDay: 1 });
  const [postId, file] = [await seedPost(), await picture(2000, 2000).png().toBuffer()];
  async function send() {
    const { markdown } = ok(await uploadImage(ann, file));
    return [markdown, ok(await postComment(ann, { postId, body: markdown })).id];
  }
  const [first, second] = await Promise.all([send(), send()]);
  expect(second).toEqual(first);
});

test('a new member is warned that an image holds their text, and is told that reason and no other', async () => {
  await setSettings({ heldWords: ['casino'] });
  const [postId, settings] = [await seedPost(), await loadSettings()];
  const old = await addMember('Old', 'member', { createdAt: 1 });
  await seedComment(postId, null, old, 'An accepted comment');
  const warned = [ann, old, await addMember('Mod', 'moderator')].map((one) => holdsImagesOf(one, settings, 'comment'));
  expect(await Promise.all(warned)).toEqual([true, false, false]);
  expect(await holdsImagesOf(ann, { ...settings, newMemberImages: 'shown' }, 'comment')).toBe(false);

  const { markdown } = ok(await uploadImage(ann, await picture().png().toBuffer()));
  for (const body of [markdown, 'casino']) ok(await postComment(ann, { postId, body }));
  const load = (id) => loadThreadPage(ann, id, parseThreadOptions({ sort: 'oldest' }));
  const held = (await load(postId)).comments.filter(({ text }) => text.isPending);
  expect(held.map(({ text }) => text.isHeldForImage)).toEqual([true, false]);
  expect((await load(ok(await createPost(ann, { title: 'Mine', body: markdown })))).post.isHeldForImage).toBe(true);
});
