import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { engine, reader, transaction } from '@/db/engine/connection';
import { findMemberByEmail, holdersOfName } from '@/db/queries/accounts/members';
import { apiTokens, authenticators, identities, images, members, passkeys, visits } from '@/db/schema';
import { readRows } from '@/db/queries/transfer/read-rows';
import { EXPORTED } from '@/db/queries/transfer/tables';
import { appCode, giveApp, givePasskey } from '@/test/factors';
import { inspect, picture, uploaded } from '@/test/images';
import { addMember, discardSite, ok, openEmptySite, withEmptySite } from '@/test/site';
import {
  imported,
  refusalOf,
  rowsOf,
  scratchPath,
  storedComments,
  storedPosts,
  wxr,
  wxrComment,
  wxrItem,
} from '@/test/transfer';
import { createApiToken } from '@/lib/auth/api-tokens';
import { changeName } from '@/lib/auth/change-account';
import { keysOfName } from '@/lib/access/identity';
import { createInvitation } from '@/lib/auth/invitations';
import { muteMember } from '@/lib/accounts/mute';
import { permitLinking, signInWithOAuth } from '@/lib/auth/oauth';
import { choosePreferences } from '@/lib/accounts/preferences';
import { changeProfile } from '@/lib/accounts/profile';
import { startSession, viewerOfSession } from '@/lib/auth/sessions';
import { deleteComment } from '@/lib/comments/delete';
import { editComment } from '@/lib/comments/edit';
import { postComment } from '@/lib/comments/reply';
import { saveComment } from '@/lib/comments/save';
import { vote } from '@/lib/comments/vote';
import { secondStepByCode } from '@/lib/auth/factors/sign-in';
import { imageNamesIn } from '@/lib/core/urls/image-name';
import { imageResponse } from '@/lib/images/serve';
import { chooseMail } from '@/lib/notify/mail/choices';
import { flagComment, flagPost } from '@/lib/moderation/flag';
import { setPostPinned } from '@/lib/moderation/lock-and-pin';
import { moveSubtree } from '@/lib/moderation/move';
import { changeTag } from '@/lib/moderation/tags';
import { follow } from '@/lib/comments/follow';
import { createPost } from '@/lib/posts/write';
import { changeSettings } from '@/lib/site/change-settings';
import { findFaults } from '@/lib/site/check';
import { addSampleIfEmpty } from '@/lib/site/sample';
import { addWebhook } from '@/lib/notify/webhooks/manage';
import { exportSite } from './export-site';

withEmptySite();

const BLOG = wxr([
  wxrItem(1, [wxrComment(1, { content: '<a href="/x">x</a>' })], { link: 'https://blog.example.com/a' }),
]);

/** Puts something in every table, and a comment under a newer one. */
async function useEveryTable() {
  const [admin, bob] = [await addMember('Ada', 'admin'), await addMember('Bob')];
  const logo = await picture().png().toBuffer();
  ok(await changeSettings(admin, { siteName: 'Garden', maths: 'on', logo }));
  ok(await addWebhook(admin, { url: 'https://hooks.example/a' }));
  const postId = ok(
    await createPost(admin, {
      title: 'Beans',
      body: `@Bob $x$ ${(await uploaded(admin, 'Beans')).markdown}`,
      tags: 'Beens, 豆',
      isDraft: false,
    }),
  );
  const first = ok(await postComment(admin, { postId, body: 'ok 🙂' })).id;
  ok(await changeName(bob, 'R\u043ebert'));
  const reply = ok(await postComment(bob, { parentId: first, body: '007' })).id;
  const last = ok(await postComment(bob, { postId, body: '+33123456789' })).id;
  const shown = ok(await postComment(admin, { postId, body: (await uploaded(admin)).markdown })).id;
  ok(await editComment(admin, shown, { body: (await uploaded(admin)).markdown, revision: 0 }));
  ok(await editComment(bob, reply, { body: 'line\u2028two', revision: 0 }));
  ok(await vote(bob, first, 1));
  ok(await flagComment(bob, first, 'Too cheerful'));
  ok(await flagPost(bob, postId, 'Too green'));
  ok(await follow(bob, { postId }, 'follow'));
  ok(await moveSubtree(admin, first, { parentId: last }));
  ok(await deleteComment(admin, last, { scope: 'comment' }));
  await transaction(
    async (tx) =>
      void (await tx.insert(visits).values({ memberId: bob.id, postId, seen: 1, baseline: 1, visitedAt: 1 })),
  );
  ok(await changeTag(admin, 'beens', 'beans'));
  ok(await setPostPinned(admin, postId, true));
  ok(await saveComment(bob, first, true));
  ok(await muteMember(bob, { memberId: admin.id }, true));
  ok(await changeProfile(bob, { bio: 'Grows beans', website: 'example.com', avatar: logo }));
  ok(await choosePreferences(bob, { theme: 'dark', defaultSort: 'newest' }));
  await giveApp(bob);
  await givePasskey(bob);
  ok(await createInvitation(admin, { note: 'The choir' }));
  ok(await createApiToken(bob, 'a bot'));
  ok(await chooseMail(bob, ['reply']));
  ok(
    await signInWithOAuth({ issuer: 'https://id.example', subject: 's', isEmailVerified: false }, 'a', {
      linkTo: bob,
      permit: ok(await permitLinking(bob, '', 'a')),
    }),
  );
  await imported(BLOG);
  await imported(rowsOf(...Array.from({ length: 450 }, (_, id): [number] => [id + 1])));
}

async function exported(name = 'site.jsonl') {
  const trailer = ok(await exportSite(scratchPath(name)));
  return { ...trailer, bytes: readFileSync(scratchPath(name)) };
}

async function exportAndStartOver(name?: string) {
  await useEveryTable();
  const site = { ...(await exported(name)), posts: await storedPosts(), comments: await storedComments() };
  await discardSite();
  await openEmptySite();
  return site;
}

/** The export with a change, under a checksum that fits. */
function resealed(bytes: Buffer, from: string | RegExp, to: string) {
  const unsealed = bytes.toString('utf8', 0, bytes.lastIndexOf('\n', -2) + 1);
  const content = unsealed.replace(from, to);
  expect(content).not.toBe(unsealed);
  return `${content}{"checksum":"sha256:${createHash('sha256').update(content).digest('hex')}"}\n`;
}

test('an export imports into a site with only the sample, keeps every row and id, and exports the same again', async () => {
  const site = await exportAndStartOver('site.jsonl.gz');
  expect(Object.entries(site.rows).filter(([, rows]) => rows === 0)).toEqual([]);
  await addSampleIfEmpty();
  const dry = await imported(site.bytes, { dryRun: true });
  expect(dry.warnings).toEqual([expect.stringMatching(/replace it: its settings.*passwords.*cannot be undone/)]);
  expect(await imported(site.bytes)).toEqual({ ...dry, warnings: [] });
  expect(dry).toMatchObject({ format: 'thicket', added: 455, maxDepth: 3, status: { deleted: 1 } });

  expect([await storedPosts(), await storedComments()]).toEqual([site.posts, site.comments]);
  expect(site.posts[0].html).toMatch(/members\/2.*<math.*<img/);
  expect(await holdersOfName(reader(), keysOfName('Robert'))).toEqual([2]);
  expect((await exported()).checksum).toBe(site.checksum);
  expect(await findFaults()).toEqual([]);
  expect(await reader().rows(engine().search.matches('comments', [{ exact: ['ok'], others: [] }]))).toMatchObject([
    { id: 1 },
  ]);
  expect(await reader().rows(engine().search.matches('posts', [{ exact: ['sample'], others: [] }]))).toEqual([]);

  expect(await imported(site.bytes)).toMatchObject({ added: 0, existing: 455, warnings: [] });
  expect(await imported(BLOG)).toMatchObject({ added: 0 });
  expect((await exported()).checksum).toBe(site.checksum);
});

test.each([
  ['Ada', { id: 1, name: 'Ada' }],
  ['Eve', { id: 3, name: 'Eve' }],
])('the first admin, %s, is still a signed-in admin afterwards', async (name, expected) => {
  const site = await exportAndStartOver();
  const admin = await addMember(name, 'admin');
  const token = await transaction((tx) => startSession(tx, admin.id, 'password'));
  await imported(site.bytes);
  expect(await viewerOfSession(token)).toMatchObject({ ...expected, role: 'admin' });
  expect((await exported()).checksum === site.checksum).toBe(name === 'Ada');
});

test.each([
  ['Ada', 'whose name and password would replace their own'],
  ['Bob', 'whose name would replace their own'],
  ['Eve', 'would stay as one more member'],
])('a dry run says what would become of the first admin, %s', async (name, message) => {
  for (const [name, role] of [
    ['Ada', 'admin'],
    ['Bob', 'member'],
  ])
    await addMember(name, role, { passwordHash: 'old' });
  const { bytes } = await exported();
  await discardSite();
  await openEmptySite();
  await addMember(name, 'admin', { passwordHash: 'own' });
  expect((await imported(bytes, { dryRun: true })).warnings).toContainEqual(expect.stringContaining(message));
  await imported(bytes);
  const stored = await findMemberByEmail(reader(), `${name.toLowerCase()}@example.com`);
  expect(stored).toMatchObject({ role: 'admin', passwordHash: name === 'Ada' ? 'old' : 'own' });
});

test('whoever signed up with the first admin’s email address, and never proved it, is not made an admin', async () => {
  const { bytes } = await exportAndStartOver();
  await addMember('Bob', 'admin');
  await imported(bytes);
  for (const table of [apiTokens, identities, passkeys, authenticators]) {
    expect(await reader().select().from(table)).toEqual([]);
  }
});

test('the first admin keeps their second factor', async () => {
  const site = await exportAndStartOver();
  const { secret } = await giveApp(await addMember('Eve', 'admin'));
  await imported(site.bytes);
  const pending = await transaction((tx) => startSession(tx, 3, 'password'));
  expect(await viewerOfSession(ok(await secondStepByCode(pending, appCode(secret, 1))))).toMatchObject({ name: 'Eve' });
});

test('a site with content takes the posts and comments under new ids, once, and no members', async () => {
  const site = await exportAndStartOver();
  await imported([{ id: 1, body: 'Here first' }]);
  expect(await imported(site.bytes)).toMatchObject({ added: 455, warnings: [expect.stringContaining('not empty')] });
  expect(await imported(site.bytes)).toMatchObject({ added: 0 });
  expect(await storedComments()).toContainEqual(
    expect.objectContaining({ body: 'ok 🙂', authorName: 'Ada', baseScore: 1 }),
  );
  expect([await reader().select().from(members), await findFaults()]).toEqual([[], []]);
  // The third image is only in a comment's history, which stays behind.
  const shown = [...(await storedPosts()), ...(await storedComments())].flatMap(({ html }) => imageNamesIn(html));
  expect([shown.length, (await reader().select().from(images)).length]).toEqual([2, 2]);
  for (const name of shown) expect(await inspect((await imageResponse(null, name)).body)).toMatchObject({ width: 40 });
});

test('a cut, changed, newer or inconsistent export is refused, and changes nothing', async () => {
  const { bytes } = await exportAndStartOver();
  await addSampleIfEmpty();
  const text = bytes.toString();
  expect(await refusalOf(text.replace(/[^\n]*\n$/, ''))).toMatch(/cut short.*line \d+/);
  expect(await refusalOf(text.slice(0, 700))).toMatch(/cut short.*line \d+/);
  expect(await refusalOf(text.replace(/.*/, '{"version":1,"format":"thicket"}'))).toContain('checksum');
  expect(await refusalOf(`[${text.trim().replaceAll('\n', ',')}]`)).toContain('line 1');
  expect(await refusalOf(text.replace('Beans', 'Peas'))).toContain('checksum');
  expect(await refusalOf(resealed(bytes, '"version":2', '"version":3'))).toContain('newer Thicket');
  expect(await refusalOf(resealed(bytes, '"data":"', '"data":"AAAA'))).toContain('not WebP');
  expect(await refusalOf(resealed(bytes, '[40,30]', '["x",30]'))).toContain('no valid referents');
  expect(await refusalOf(resealed(bytes, '"role":"member"', '"role":"king"'))).toContain('no valid role');
  expect(await refusalOf(resealed(bytes, '"parentId":null', '"parentId":2'))).toContain('does not follow a parent');
  expect(await refusalOf(resealed(bytes, '"actorId":1', '"actorId":99'))).toContain('refers to one that is missing');
  expect(await refusalOf(resealed(bytes, /(?<="log_items".*"commentId":)\d+/, '9999'))).toContain('is missing');
});

test("an export's HTML and URLs are not trusted", async () => {
  const { bytes } = await exportAndStartOver();
  expect(await refusalOf(resealed(bytes, '"body":"ok', '"html":"<script>","body":"ok'))).toContain('unknown field');
  const scripted = resealed(bytes, '</a></p>', '</a><script>x()</script></p>');
  await imported(resealed(Buffer.from(scripted), 'https://blog.example.com/a', 'javascript:x()'));
  expect((await storedComments()).filter(({ html }) => html.includes('script'))).toEqual([]);
  expect((await storedPosts())[1]).toMatchObject({ title: 'Post 1', url: null });
});

test('an export holds no session, and only its owner can read it', async () => {
  const admin = await addMember('Ada', 'admin');
  const before = await exported();
  await transaction((tx) => startSession(tx, admin.id, 'password'));
  expect((await exported()).checksum).toBe(before.checksum);
  expect(statSync(scratchPath('site.jsonl')).mode & 0o077).toBe(0);
});

test('what is written while a snapshot is being read stays out of it', async () => {
  await addMember('Ada');
  const sizes = await engine().snapshot(async (db) => {
    const seen: string[] = [];
    for (const table of EXPORTED) {
      for await (const row of readRows(db, table)) seen.push(`${table.name} ${row.id}`);
      if (table.name === 'members') await imported(rowsOf([1]));
    }
    return seen;
  });
  expect(sizes).toEqual(['members 1']);
});
