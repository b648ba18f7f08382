import type { Page } from '@playwright/test';
import { transaction } from '@/db/engine/connection';
import { createLink } from '@/lib/auth/one-time-link';
import { changeProfile } from '@/lib/accounts/profile';
import { deleteComment } from '@/lib/comments/delete';
import { editComment } from '@/lib/comments/edit';
import { postComment } from '@/lib/comments/reply';
import { saveComment } from '@/lib/comments/save';
import { flagComment } from '@/lib/moderation/flag';
import { retagPost } from '@/lib/moderation/tags';
import { picture } from '@/test/images';
import { CHAIN, seedComment, seedMany, seedPost } from '@/test/seed';
import { ok } from '@/test/site';
import { expectAccessible } from '../support/axe';
import { alertOn, commentOn, expect, newMember, press, ready, test } from '../support/fixtures';

const RICH =
  '# Heading\n\n> quote\n\n[a link](https://example.com) `code`\n\n```\n' +
  'wide '.repeat(60) +
  '\n```\n\n|a|b|\n|-|-:|\n|1|2|';

async function scene(admin) {
  const [other, post] = [await newMember(), await seedPost(admin, { body: RICH })];
  const own = await seedComment(post, null, admin, 'first wording');
  ok(await editComment(admin, own, { body: RICH, revision: 0 }));
  const { id: theirs } = ok(await postComment(other, { parentId: own, body: 'A reply with a word to find' }));
  ok(await flagComment(admin, theirs, 'A reason'));
  await seedComment(post, own, other, 'waiting', { status: 'pending' });
  const chain = await seedMany(post, 9, CHAIN);
  const { entryId } = ok(await deleteComment(admin, chain[1], { scope: 'comment' }));
  ok(await retagPost(admin, post, 'sample'));
  ok(await saveComment(admin, theirs, true));
  ok(await changeProfile(other, { bio: 'A sample', website: 'example.com', avatar: await picture().png().toBuffer() }));
  return { post, own, theirs, other, entryId };
}

/** A refusal or the sign-in page would pass too, so this first makes sure that it has the page that it asked for. */
async function expectAccessibleAt(page: Page, path: string, status = 200) {
  expect((await page.goto(path)).status(), path).toBe(status);
  await expect(page).toHaveURL(path);
  await ready(page);
  await expectAccessible(page);
}

test('axe finds nothing on the pages of a signed-out reader', async ({ page }) => {
  const { post, theirs, other } = await scene(await newMember('admin'));
  const links = await transaction(async (tx) => [
    await createLink(tx, 'setup', null),
    await createLink(tx, 'reset', other.id),
  ]);
  const paths = [
    '/',
    `/posts/${post}`,
    `/comments/${theirs}`,
    `/members/${other.id}`,
    '/search?q=word',
    '/about',
    '/tags',
    '/tags/sample',
    '/login',
    '/signup',
  ];
  for (const path of [...paths, ...links.map((link) => link.slice(new URL(link).origin.length))]) {
    await expectAccessibleAt(page, path);
  }
  await expectAccessibleAt(page, '/posts/0', 404);
});

test('axe finds nothing on the pages of a member', async ({ page, become }) => {
  const { post, own, theirs } = await scene(await become('admin'));
  const commentPages = [
    `${own}/edit`,
    `${own}/history`,
    `${theirs}/reply`,
    `${own}/delete`,
    `${theirs}/flag`,
    `${theirs}/mark`,
  ];
  const paths = [
    '/posts/new',
    `/posts/${post}/delete`,
    '/drafts',
    '/inbox',
    '/account',
    '/account/delete',
    '/account/tokens',
    '/account/email',
    '/account/profile',
    '/account/reading',
    '/saved',
    `/posts/${post}?q=word`,
  ];
  for (const path of [...paths, ...commentPages.map((rest) => `/comments/${rest}`)]) {
    await expectAccessibleAt(page, path);
  }
});

test('axe finds nothing on a thread in use', async ({ page, open, become }) => {
  const { post, own, theirs } = await scene(await become('admin'));
  await open(`/posts/${post}`);
  await commentOn(page, own).link('delete').click();
  await commentOn(page, theirs).link('reply').click();
  await page.getByLabel('Your reply').fill(' ');
  await press(page, 'Post reply');
  await expect(alertOn(page)).toBeFocused();
  await seedComment(post, null, 'Sample', 'live');
  await expect(page.getByRole('button', { name: '1 new reply' })).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.press('?');
  await expectAccessible(page);
});

test('axe finds nothing on the pages of an admin', async ({ page, become }) => {
  const { post, theirs, other, entryId } = await scene(await become('admin'));
  const sections = [
    '',
    '/queue',
    '/comments',
    '/members',
    `/members/${other.id}`,
    '/log',
    `/log/${entryId}/erase`,
    '/settings',
  ];
  const paths = [
    `/comments/${theirs}/moderate`,
    `/comments/${theirs}/move`,
    ...['lock', 'pin', 'tags'].map((page) => `/posts/${post}/${page}`),
    '/admin/tags',
    '/admin/invitations',
    '/admin/authors',
    '/admin/authors?name=Writer+1',
  ];
  for (const path of [...sections.map((section) => `/admin${section}`), ...paths]) {
    await expectAccessibleAt(page, path);
  }
});
