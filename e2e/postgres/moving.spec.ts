import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { createApiToken } from '@/lib/auth/api-tokens';
import { permitLinking, signInWithOAuth } from '@/lib/auth/oauth';
import { deleteComment } from '@/lib/comments/delete';
import { editComment } from '@/lib/comments/edit';
import { postComment } from '@/lib/comments/reply';
import { vote } from '@/lib/comments/vote';
import { moveSubtree } from '@/lib/moderation/move';
import { search } from '@/lib/search/search';
import { closeSite, openSite } from '@/lib/site/open';
import { BUSH, seedMany, seedPost, setSettings } from '@/test/seed';
import { thicket } from '@/test/server';
import { addMember, discardSite, emptyStorage, ok, openEmptySite, siteEnvironment } from '@/test/site';

test('a site moves from PostgreSQL to SQLite and back with one checksum, and goes on from its last id', async () => {
  await openEmptySite();
  await setSettings({ siteName: 'Moved 🙂', heldWords: ['b', 'a'] });
  const [admin, ann] = [await addMember('Boss', 'admin'), await addMember('007')];
  const postId = await seedPost(ann);
  const ids = await seedMany(postId, 450, BUSH);
  const { id } = ok(await postComment(ann, { postId, body: 'first @Boss' }));
  ok(await editComment(ann, id, { body: '明日は東京に', revision: 0 }));
  ok(await vote(admin, id, -1));
  ok(await moveSubtree(admin, ids[1], { parentId: id }));
  ok(await deleteComment(admin, ids[2], { scope: 'subtree' }));
  ok(await createApiToken(ann, 'a bot'));
  ok(
    await signInWithOAuth({ issuer: 'https://id.example', subject: 's', isEmailVerified: false }, 'a', {
      linkTo: ann,
      permit: ok(await permitLinking(ann, '', 'a')),
    }),
  );

  const folder = mkdtempSync(join(tmpdir(), 'thicket-test-'));
  const file = join(folder, 'site.jsonl');
  const places = [siteEnvironment(), { THICKET_DATA_DIR: folder }, await emptyStorage()];
  const checksums = places.map((place, index) => {
    if (index > 0) expect(thicket(['import', file], place)).toMatchObject({ status: 0 });
    if (index > 0) expect(thicket(['check'], place)).toMatchObject({ status: 0 });
    return /sha256:\w{64}/.exec(thicket(['export', file], place).stdout)[0];
  });
  expect(new Set(checksums).size).toBe(1);
  for (const command of ['backup', 'restore']) {
    expect(thicket([command, file], places[0])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('pg_dump'),
    });
  }
  await discardSite();

  await openSite(places[2]);
  expect(ok(await postComment(ann, { postId, body: 'after the move' })).id).toBe(id + 1);
  expect((await search('東京', 1)).items).toMatchObject([{ commentId: id }]);
  await closeSite();
  rmSync(folder, { recursive: true });
});
