import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { seedComment, seedPost } from '@/test/seed';
import { startServer, thicket } from '@/test/server';
import { siteEnvironment } from '@/test/site';
import { expectAccessible } from '../support/axe';
import { alertOn, expect, memberWithPassword, PASSWORD, press, signInAs, test } from '../support/fixtures';

test('an admin sees the server’s backup, and with their password downloads backups that restore, and an export @off', async ({
  page,
  open,
  context,
  browser,
}, { outputDir }) => {
  await signInAs(context, await memberWithPassword('admin'));
  await seedComment(await seedPost(), null, 'Sample', 'Worth keeping');
  const server = await startServer({
    ...siteEnvironment(),
    THICKET_BACKUPS_KEPT: '7',
    THICKET_BACKUP_DIR: join(outputDir, 'backups'),
  });
  async function download(index: number) {
    await page.getByLabel('What to download').selectOption({ index });
    await page.getByLabel('Current password').fill(PASSWORD);
    return (await Promise.all([page.waitForEvent('download'), press(page, 'Download')]))[0].path();
  }
  try {
    await expect.poll(() => server.output.stderr).toContain('backed up');
    await open(`${server.url}/admin`);
    await expect(page.getByText('The last backup was made and checked')).toBeVisible();
    await page.getByRole('link', { name: 'Download a backup or an export' }).click();
    const scripted = await browser.newPage({ javaScriptEnabled: true, storageState: await context.storageState() });
    await scripted.goto(page.url());
    for (const guesser of [page, scripted]) {
      await guesser.getByLabel('Current password').fill('a wrong guess');
      await press(guesser, 'Download');
      await expect(alertOn(guesser)).toContainText('password is wrong');
    }
    await expectAccessible(scripted);
    await scripted.close();

    expect(String(gunzipSync(readFileSync(await download(1))))).toContain('Worth keeping');
    // The backup that is made now, and the stored one.
    for (const index of [0, 2]) {
      const restored = { THICKET_DATA_DIR: join(outputDir, `restored-${index}`) };
      expect(thicket(['restore', await download(index)], restored).status).toBe(0);
      expect(readFileSync(join(restored.THICKET_DATA_DIR, 'thicket.db')).includes('Worth keeping')).toBe(true);
    }
  } finally {
    await server.stop();
  }
});
