import { seedPost, setSettings } from '@/test/seed';
import { alertOn, expect, press, test } from '../support/fixtures';

test('past the limit, a preview and a search say so with status 429, and keep what was typed @both', async ({
  page,
  become,
  open,
}) => {
  await become();
  await setSettings({ heavyRequestsPerMinute: 1 });
  await open(`/posts/${await seedPost()}/reply`);
  const editor = page.getByRole('main').getByRole('textbox');
  await editor.fill('Typed with *care*');
  await press(page, 'Preview');
  await expect(page.getByRole('figure')).toContainText('Typed with care');

  const answer = page.waitForResponse((response) => response.request().method() === 'POST');
  await press(page, 'Preview');
  expect([(await answer).status(), (await answer).headers()['retry-after']]).toEqual([
    429,
    expect.stringMatching(/^\d+$/),
  ]);
  await expect(alertOn(page)).toContainText('is 1 a minute. Try again in');
  await expect(editor).toHaveValue('Typed with *care*');

  expect((await page.goto('/search?q=fern')).status()).toBe(429);
  await expect(alertOn(page)).toContainText('is 1 a minute. Try again in');
  await expect(page.getByRole('searchbox', { name: 'Words to find' })).toHaveValue('fern');
});
