// The parts of translation that need a browser: the scripts' messages, embeds on other sites, and the layout on a
// phone.
import { inLanguage } from '@/lib/core/language/scope';
import { t } from '@/lib/core/language/translate';
import { CHAIN, seedComment, seedMany, seedPost, setSettings } from '@/test/seed';
import { test } from '../support/blog';
import { commentOn, editorReady, expect } from '../support/fixtures';

const inGerman = (message: string, values = {}) => inLanguage('de', () => t(message, values));

test('a page keeps its language through the editor and a reply in place', async ({ page, open, become }) => {
  await setSettings({ language: 'de' });
  await become();
  const post = await seedPost();
  await seedComment(post, null, 'Sample', 'A sample', { createdAt: Date.now() - 3 * 3_600_000 });
  await open(`/posts/${post}`);
  await expect(page.locator('.c time')).toContainText('vor 3 Stunden');
  await page.getByLabel(inGerman('Add a comment')).fill('A second sample');
  await editorReady(page);
  await expect(page.getByRole('button', { name: 'Fett' })).toBeVisible();

  await setSettings({ language: 'ja' });
  await page.keyboard.press('Control+Enter');
  await expect(page.getByRole('heading', { name: '2 Kommentare' })).toBeVisible();
  await expect(page.locator('main')).not.toContainText(/\p{sc=Hiragana}/u);
});

test('a member’s choice changes the page that confirms it @off', async ({ page, open, become }) => {
  await become();
  await open('/account/reading');
  await page.getByLabel('Language').selectOption({ label: 'العربية' });
  await page.getByRole('button', { name: 'Save' }).click();
  await expect(page.locator('html')).toHaveAttribute('dir', 'rtl');
  await expect(page.getByRole('status')).toContainText(/\p{sc=Arabic}/u);
});

for (const [setting, attribute, language, count] of [
  ['en', '', 'en', '2 comments'],
  ['en', 'data-lang="de-AT"', 'de', '2 Kommentare'],
  ['auto', '', 'ru', '2 комментария'],
]) {
  test(`a Russian article’s embeds are in ${language} under ${setting} ${attribute}`, async ({ page, site, blog }) => {
    await setSettings({ language: setting });
    const post = await seedPost(undefined, { url: blog.article, urlKey: blog.article.replace('http://', '') });
    await seedMany(post, 2, CHAIN);
    const scripts = ['count', 'recent', 'embed'].map((name) => `<script src="${site.url}/${name}.js" ${attribute}>`);
    blog.page = `<html lang="ru"><meta charset="utf-8"><a href="" data-thicket-count></a>${scripts.join('</script>')}</script>`;
    await page.goto(blog.article);
    await expect(page.locator('[data-thicket-count]')).toHaveText(count);
    await expect(page.locator('.thicket-recent')).toHaveAttribute('lang', language);
    await expect(page.frameLocator('iframe').getByRole('heading', { name: count })).toBeVisible();
    await expect(page.locator('iframe')).toHaveAttribute(
      'title',
      inLanguage(language, () => t('Comments')),
    );
  });
}

for (const language of ['de', 'ja', 'ar', 'ru']) {
  test(`at 360 px no page in ${language} is wider than the screen`, async ({ page, open, become }) => {
    await setSettings({ language });
    const [admin, post] = [await become('admin'), await seedPost()];
    const ids = await seedMany(post, 14, CHAIN);
    const own = await seedComment(post, ids.at(-1), admin, 'A sample');
    await seedComment(post, null, 'Sample', 'A held sample', { status: 'pending' });
    await page.setViewportSize({ width: 360, height: 740 });
    const sections = ['', '/queue', '/comments', '/members', '/log', '/settings', '/import', '/backups', '/webhooks'];
    const paths = ['/', '/search?q=sample', '/account', '/posts/new', `/comments/${own}/moderate`, `/posts/${post}`];
    for (const path of [...sections.map((section) => `/admin${section}`), ...paths]) {
      await open(path);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBe(360);
    }
    const { x, width } = await commentOn(page, own).footer.getByRole('button').last().boundingBox();
    expect([x >= 0, x + width <= 360]).toEqual([true, true]);
  });
}
