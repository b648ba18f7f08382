// Writing inside a frame on another site. firefox.spec.ts repeats the main journey.
import type { Page } from '@playwright/test';
import { SignJWT } from 'jose';
import { Webhook } from 'standardwebhooks';
import { endAllSessions } from '@/lib/auth/sessions';
import { commentOnArticle } from '@/lib/embed/page';
import { config, setConfig } from '@/lib/core/config/config';
import { addWebhook, removeWebhook } from '@/lib/notify/webhooks/manage';
import { appCode, giveApp } from '@/test/factors';
import { formIn } from '@/test/forms';
import { picture } from '@/test/images';
import { linkIn } from '@/test/mail-server';
import { startReceiver } from '@/test/receiver';
import { setSettings } from '@/test/seed';
import { sessionCookie } from '@/test/server';
import { ok } from '@/test/site';
import { expectAccessible } from '../support/axe';
import { test } from '../support/blog';
import { expect, memberWithPassword, newMember, PASSWORD, press, signInAs, uniqueName } from '../support/fixtures';
import { EMBED_SECRET } from '../support/full-site';
import { giveCode, popupOf, signIn } from '../support/sign-in';

/** Opens an article with third-party cookies blocked. */
async function visit(page: Page, url: string) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Network.enable');
  await devtools.send('Network.setCookieControls', {
    enableThirdPartyCookieRestriction: true,
    disableThirdPartyCookieMetadata: true,
    disableThirdPartyCookieHeuristics: true,
  });
  await page.goto(url);
  const frame = page.frameLocator('iframe');
  const ready = () => frame.locator('html[data-ready]').waitFor();
  await ready();
  return {
    frame,
    ready,
    account: frame.locator('#account'),
    comment: (text: string) => frame.locator('.c', { has: frame.locator('> details > .b', { hasText: text }) }),
    press: (name: string) => frame.getByRole('button', { name, exact: true }).click(),
  };
}

const seed = async (url: string, body: string) =>
  ok(await commentOnArticle(await newMember(), { url, key: '', title: 'Seeded' }, { body }));

test('a stranger comments with a text, a name and one press, and the owner gets a mail and a webhook', async ({
  page,
  site,
  blog,
  another,
}) => {
  await setSettings({ guestComments: 'open' });
  const [owner, receiver] = [await newMember('admin', { verifiedAt: 1 }), await startReceiver()];
  setConfig({ ...config(), THICKET_PRIVATE_WEBHOOKS: true });
  const webhook = ok(await addWebhook(owner, { url: receiver.url }));
  try {
    const embed = await visit(page, blog.article);
    await embed.frame.getByLabel('Add a comment').fill('A stranger’s first words');
    await embed.frame.getByLabel('Name').fill('Stranger');
    await embed.press('Post comment');
    await expect(embed.comment('first words').locator('header')).toContainText('Strangerguest');
    await expect(embed.frame.locator('#count')).toHaveText('1 comment');
    expect([blog.loads, page.url()]).toEqual([1, blog.article]);

    await expect.poll(() => receiver.received.length).toBe(1);
    const [{ body, headers }] = receiver.received;
    expect(new Webhook(webhook.secret).verify(body, headers)).toMatchObject({
      type: 'comment.created',
      data: { body: 'A stranger’s first words', author: { name: 'Stranger', guest: true } },
    });
    const mails = () => site.smtp.to(`${owner.name}@example.com`);
    await expect.poll(() => mails().length).toBe(1);
    expect(mails()[0].subject).toBe('[Thicket] Stranger (guest) commented in “A sample article”');
    const own = await another(owner);
    await own.goto(linkIn(mails()[0], '/moderate'));
    await own.getByRole('link', { name: 'Reply', exact: true }).click();
    await expect(own.getByLabel('Your reply')).toBeVisible();
  } finally {
    ok(await removeWebhook(owner, webhook.id));
    receiver.stop();
  }
});

test('on a phone, a guest’s notice leaves the number of comments in sight', async ({ page, blog }) => {
  await setSettings({ guestComments: 'moderated' });
  await page.setViewportSize({ width: 360, height: 700 });
  const { frame, press } = await visit(page, blog.article);
  await frame.getByLabel('Add a comment').fill('To be approved');
  await frame.getByLabel('Name').fill('Patient');
  await press('Post comment');
  const notice = await frame.locator('.done .notice').boundingBox();
  expect((await frame.locator('#count').boundingBox()).y).toBeGreaterThanOrEqual(notice.y + notice.height);
});

test('a guest replies, edits and deletes after a reload, cannot vote, and keeps their comments by signing up', async ({
  page,
  blog,
  site,
}) => {
  await setSettings({ guestComments: 'open' });
  await seed(blog.article, 'By a member');
  const embed = await visit(page, blog.article);
  await embed.frame.getByRole('link', { name: 'reply' }).click();
  await embed.frame.getByLabel('Your reply').fill('A guest’s reply');
  await embed.frame.locator('.panel').getByLabel('Name').fill('Visitor');
  await embed.press('Post reply');
  await expect(embed.account).toContainText('Writing as the guest Visitor');

  await page.reload();
  await embed.ready();
  await expect(embed.frame.getByRole('button', { name: 'Vote up' })).toHaveCount(0);
  await embed.frame.getByRole('link', { name: 'edit', exact: true }).click();
  await embed.frame.getByLabel('Your comment').fill('A better reply');
  await embed.press('Save');
  await expect(embed.comment('A better reply').locator('header')).not.toContainText('waiting');
  await embed.frame.getByLabel('Add a comment').fill('To be deleted');
  await embed.press('Post comment');
  await embed.comment('To be deleted').getByRole('link', { name: 'delete' }).click();
  await embed.press('Delete');
  await expect(embed.comment('To be deleted')).toHaveCount(0);

  const [popup, name] = [await popupOf(page, () => embed.account.getByRole('link').click()), uniqueName('joined')];
  await popup.getByRole('link', { name: 'Create an account' }).click();
  await popup.getByLabel('Name').fill(name);
  await popup.getByLabel('Email').fill(`${name}@example.com`);
  await popup.getByLabel('Password').fill(PASSWORD);
  await press(popup, 'Sign up');
  await expect(popup.getByRole('status')).toContainText(`sent a mail to ${name}@example.com`);
  await expect(embed.comment('A better reply').locator('header .u')).toHaveText(name);
  await expect(embed.frame.locator('.tag', { hasText: 'guest' })).toHaveCount(0);

  await page.context().clearCookies();
  await page.goto(`${site.url}/embed?url=${blog.article}`);
  await expectAccessible(page);
});

test('a member writes, signs in through a popup, and holds a cookie that is good for threads alone', async ({
  page,
  site,
  blog,
  context,
}) => {
  const member = await memberWithPassword('admin');
  await seed(blog.article, 'By another');
  const embed = await visit(page, blog.article);
  await embed.frame.getByLabel('Add a comment').fill('Written first');
  const popup = await popupOf(page, () => embed.press('Post comment'));
  await expect(popup.getByText('Sign in to post your comment')).toBeVisible();
  await signIn(popup, member.email);
  await expect(embed.comment('Written first')).toContainText(member.name);
  await expect.poll(() => popup.isClosed()).toBe(true);
  await expect(embed.frame.getByLabel('Add a comment')).toHaveValue('');
  const heard = await page.evaluate(() => [...new Set(window.heard.flatMap(Object.keys))].sort());
  expect([heard, blog.loads]).toEqual([['height', 'isGrowing', 'place', 'ready', 'title', 'top'], 1]);

  await page.reload();
  await embed.ready();
  await embed.press('Vote up');
  await expect(embed.comment('By another')).toContainText('1 point');

  const cookie = (await context.cookies()).find(({ name }) => name === 'thicket.frame');
  expect(cookie).toMatchObject({ httpOnly: true, secure: true, partitionKey: 'http://localhost' });
  const headers = {
    cookie: `thicket.frame=${cookie.value}; thicket.session=${cookie.value}`,
    'thicket-background': 'frame',
  };
  for (const path of ['/account', '/admin', '/admin/settings', '/account/download', '/embed/sign-in']) {
    expect((await fetch(site.url + path, { headers, redirect: 'manual' })).status, path).toBeGreaterThanOrEqual(300);
  }
  // An action can be posted to any page, the frame's too.
  const settingsPage = await fetch(`${site.url}/admin/settings`, {
    headers: { cookie: (await sessionCookie(member)).header },
  });
  const { fields: body } = formIn(await settingsPage.text(), 'siteName');
  expect(await (await fetch(`${site.url}/embed`, { method: 'POST', headers, body })).text()).toContain(
    'You are signed out',
  );

  ok(await endAllSessions(member));
  await page.reload();
  await expect(embed.account).toHaveText('Sign in');
});

test('a frame stays signed out until its popup has been given the second factor', async ({ page, blog }) => {
  const member = await memberWithPassword();
  const { secret } = await giveApp(member, { password: PASSWORD });
  const embed = await visit(page, blog.article);
  await embed.frame.getByLabel('Add a comment').fill('Behind two factors');
  const popup = await popupOf(page, () => embed.press('Post comment'));
  await signIn(popup, member.email);
  await expect(popup.getByRole('heading', { name: 'Your second factor' })).toBeVisible();
  // Going straight to the page that hands the session over leads back to this step.
  await popup.waitForLoadState();
  await Promise.all([
    popup.waitForEvent('load'),
    popup.evaluate(() => (location.href = new URLSearchParams(location.search).get('next'))),
  ]);
  await giveCode(popup, 'not the code');
  await expect(popup.getByRole('alert')).toContainText('That code is wrong');
  await expect(embed.account).toHaveText('Sign in');
  await giveCode(popup, appCode(secret, 1));
  await expect(embed.comment('Behind two factors')).toContainText(member.name);
});

test('a provider signs a frame in, with its draft kept, and signing out there or on the site ends both', async ({
  page,
  blog,
  site,
  context,
}) => {
  const embed = await visit(page, blog.article);
  await embed.frame.getByLabel('Add a comment').fill('Still a draft');
  const [popup, name] = [await popupOf(page, () => embed.account.getByRole('link').click()), uniqueName('provided')];
  await popup.getByRole('link', { name: 'Continue with Sample ID' }).click();
  await popup.getByLabel('Who').fill(name);
  await popup.getByLabel('Who').evaluate((field) => field.form.requestSubmit());
  await expect(embed.account).toContainText(`Signed in as ${name}`);
  await expect(embed.frame.getByLabel('Add a comment')).toHaveValue('Still a draft');
  await embed.press('Sign out');
  await expect(embed.account).toHaveText('Sign in');
  const own = await context.newPage();
  await own.goto(`${site.url}/account`);
  await expect(own).toHaveURL(/\/login/);

  const member = await memberWithPassword();
  await signIn(own, member.email);
  await expect(own).toHaveURL(/\/account/);
  await embed.ready();
  await embed.account.getByRole('link').click();
  await expect(embed.account).toContainText(`Signed in as ${member.name}`);
  await own.getByRole('banner').getByRole('button', { name: 'Sign out' }).click();
  await expect(own.getByRole('banner').getByRole('link', { name: 'Sign in' })).toBeVisible();
  await page.reload();
  await expect(embed.account).toHaveText('Sign in');
});

for (const refused of ['cookie', 'popup']) {
  test(`where the ${refused} is refused, the text goes through Thicket’s page and back to the article’s route`, async ({
    page,
    blog,
    site,
    context,
  }) => {
    await signInAs(context, await newMember());
    if (refused === 'popup') await context.addInitScript(() => void (window.open = () => null));
    else {
      // Sent from outside the browser, so that the answer's cookie is never stored.
      await context.route('**/embed/session', async (route) => {
        const { 'content-type': type } = route.request().headers();
        const init = {
          method: 'POST',
          body: route.request().postDataBuffer(),
          headers: { 'content-type': type, 'thicket-background': 'frame' },
        };
        await route.fulfill({ json: await (await fetch(route.request().url(), init)).json() });
      });
    }
    const embed = await visit(page, `${blog.article}/#/gamma`);
    await embed.frame.getByLabel('Add a comment').fill('The long way');
    await embed.press('Post comment');
    if (refused === 'popup') await embed.frame.getByRole('link', { name: 'go on outside this page' }).click();
    await page.waitForURL(`${site.url}/embed/reply**`);
    await page.locator('html[data-ready]').waitFor();
    await expect(page.getByLabel('Add a comment')).toHaveValue('The long way');
    await press(page, 'Post comment');
    await page.waitForURL(`${blog.article}/#/gamma`);
    await expect(embed.comment('The long way')).toBeVisible();
    await embed.ready();
    await expect(embed.frame.getByLabel('Add a comment')).toHaveValue('');
  });
}

test('the host’s token signs its user in once, is in no URL or log, and they leave when the host has no user', async ({
  page,
  blog,
  site,
  another,
}) => {
  const name = uniqueName('hosted');
  const token = await new SignJWT({ sub: name, name, email: 'hosted@example.com' })
    .setProtectedHeader({ alg: 'HS256' })
    .setExpirationTime('5m')
    .sign(Buffer.from(EMBED_SECRET));
  blog.token = token;
  const urls = [];
  page.on('request', (request) => urls.push(request.url()));
  const embed = await visit(page, blog.article);
  await expect(embed.account).toContainText(`Signed in as ${name}`);
  await page.reload();
  await embed.ready();
  await embed.frame.getByLabel('Add a comment').fill('From the host’s user');
  await embed.press('Post comment');
  await expect(embed.comment('From the host')).toContainText(name);

  const replayed = await visit(await another(), blog.article);
  await expect(replayed.account).toContainText('it has been used');
  expect([...urls, site.output.stdout, site.output.stderr].join()).not.toContain(token.split('.')[2]);
  blog.token = undefined;
  await page.reload();
  await expect(embed.account).toHaveText('Sign in');
});

test('the thread follows an app’s navigation, and a list shows the site’s newest comments as text', async ({
  page,
  blog,
}) => {
  await seed(`${blog.origin}/one`, 'Under the first');
  await seed(`${blog.origin}/two`, 'Under the `<b>second</b>`');
  const embed = await visit(page, `${blog.origin}/one`);
  await page.evaluate(() => history.pushState(null, '', '/two'));
  await expect(embed.comment('second')).toBeVisible();
  await page.goBack();
  await expect(embed.comment('Under the first')).toBeVisible();
  await page.evaluate(() => window.Thicket.show({ url: '/two', into: document.body }));
  await expect(page.frameLocator('body > iframe').getByText('second')).toBeVisible();
  expect(blog.loads).toBe(1);

  await page.goto(`${blog.origin}/recent`);
  await expect(page.getByRole('listitem')).toHaveText([/on SeededUnder the <b>second<\/b>$/, /Under the first$/]);
  await page.getByRole('link').first().click();
  await expect(embed.comment('second')).toBeInViewport();
});

test('a member uploads an image in a frame, and sees it there while it is held', async ({ page, blog }) => {
  const member = await memberWithPassword();
  const embed = await visit(page, blog.article);
  await signIn(await popupOf(page, () => embed.account.getByRole('link').first().click()), member.email);
  await expect(embed.account).toContainText(member.name);
  await embed.ready();
  await embed.frame.getByText('Add an image').click();
  await embed.frame.locator('html[data-editor-ready]').waitFor();
  const buffer = await picture(90).png().toBuffer();
  await embed.frame
    .getByLabel('Image', { exact: true })
    .setInputFiles({ name: 'a.png', mimeType: 'image/png', buffer });
  await expect(embed.frame.getByText('Added a.png')).toBeVisible();
  await embed.press('Post comment');
  await expect.poll(() => embed.frame.locator('.c img').evaluate((image) => image.naturalWidth)).toBe(90);
});
