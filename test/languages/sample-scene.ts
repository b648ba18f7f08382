// A sample site with content in every state that a page can show. All user content is in Cyrillic, so any Latin word on
// a page is Thicket's own.
import { sql } from 'drizzle-orm';
import { transaction } from '@/db/engine/connection';
import { updateWebhook } from '@/db/queries/notify/webhooks';
import { createApiToken } from '@/lib/auth/api-tokens';
import { createInvitation } from '@/lib/auth/invitations';
import { changeProfile } from '@/lib/accounts/profile';
import { deleteComment } from '@/lib/comments/delete';
import { editComment } from '@/lib/comments/edit';
import { postComment } from '@/lib/comments/reply';
import { saveComment } from '@/lib/comments/save';
import { vote } from '@/lib/comments/vote';
import { commentOnArticle } from '@/lib/embed/page';
import { resetFactors } from '@/lib/moderation/members/reset-factors';
import { receiveUpload } from '@/lib/transfer/uploads/receive';
import { runJob } from '@/lib/transfer/uploads/run';
import { PSEUDO_LANGUAGE } from '@/lib/core/language/pseudo';
import { clearProfile } from '@/lib/moderation/members/clear-profile';
import { eraseComment } from '@/lib/moderation/erase';
import { flagComment, flagPost } from '@/lib/moderation/flag';
import { assignImportedAuthor } from '@/lib/moderation/members/imported-authors';
import { judge } from '@/lib/moderation/judge';
import { setLocked, setPinned, setPostPinned } from '@/lib/moderation/lock-and-pin';
import { banMember, changeRole, createResetLink, unbanMember } from '@/lib/moderation/members/members';
import { moveSubtree } from '@/lib/moderation/move';
import { restoreComment } from '@/lib/moderation/restore';
import { changeTag, retagPost } from '@/lib/moderation/tags';
import { undo } from '@/lib/moderation/undo';
import { follow } from '@/lib/comments/follow';
import { deletePost } from '@/lib/posts/delete';
import { addWebhook } from '@/lib/notify/webhooks/manage';
import { giveApp, givePasskey } from '../factors';
import { CHAIN, FLAT, seedComment, seedMany, seedPost, setSettings } from '../seed';
import { addMember, justSignedIn, ok, reloaded } from '../site';

export const ARTICLE = 'https://blog.example.com/1';

const TEXT = 'Образец[^1] с ||тайной|| и ![](https://example.com/1.png)\n\n- [x] готово\n\n[^1]: Сноска.';
const REASON = 'Причина';

let mailboxes = 0;
async function member(name: string, role = 'member', columns = {}) {
  return justSignedIn(await addMember(name, role, { email: `${++mailboxes}@example.com`, verifiedAt: 1, ...columns }));
}

const post = (author, columns = {}) => seedPost(author, { title: 'Образец', body: TEXT, ...columns });

async function addThread({ admin, ann, bob, guest }) {
  const postId = await post(ann);
  ok(await follow(admin, { postId }, 'follow'));
  const own = await seedComment(postId, null, ann, 'Сначала');
  ok(await editComment(ann, own, { body: TEXT, revision: 0 }));
  const { id: reply } = ok(await postComment(bob, { parentId: own, body: `Ответ для @${admin.name}` }));
  ok(await postComment(bob, { parentId: own, body: 'Запретное' }));
  ok(await postComment(guest, { parentId: own, body: 'От гостя' }));
  ok(await flagComment(ann, reply, REASON));
  ok(await flagPost(bob, postId, REASON));
  ok(await saveComment(ann, reply, true));
  ok(await vote(ann, reply, 1));
  ok(await deleteComment(admin, (await seedMany(postId, 14, CHAIN))[1], { scope: 'comment' }));
  await seedMany(await post(bob), 600, FLAT);
  await transaction((tx) =>
    tx.run(sql`update comments set author_name = 'Автор', body = 'Да', html = 'Да' where author_name like 'Writer%'`),
  );
  await post(ann, { status: 'draft' });
  await post(bob, { status: 'pending' });
  return { postId, own, reply };
}

/** Leaves an entry of every kind in the log. */
async function moderate({ admin, ann, banned }, postId: number) {
  const comment = () => seedComment(postId, null, ann, 'Образец');
  const [pinned, restored, erased, troubled] = [await comment(), await comment(), await comment(), await member('Лев')];
  for (const isOn of [true, false, true]) {
    ok(await setPinned(admin, pinned, isOn));
    ok(await setLocked(admin, { commentId: pinned }, isOn));
  }
  ok(await setPostPinned(admin, postId, true));
  ok(await setLocked(admin, { postId: await post(ann) }, true));
  ok(await judge(admin, { commentIds: [restored, erased, await comment()] }, 'spam', REASON));
  ok(await restoreComment(admin, restored, { scope: 'comment' }));
  ok(await eraseComment(admin, erased));
  const held = await seedComment(postId, null, ann, 'Ждёт', { status: 'pending' });
  ok(await judge(admin, { commentIds: [held] }, 'approve'));
  ok(await moveSubtree(admin, await comment(), { newTitle: 'Отдельно' }));
  ok(await undo(admin, ok(await moveSubtree(admin, await comment(), { parentId: restored })).entryId));
  ok(await deletePost(admin, await post(ann), { reason: REASON }));
  ok(await retagPost(admin, postId, 'раз, два'));
  ok(await changeTag(admin, 'два', 'три'));

  for (const owner of [ann, troubled]) ok(await changeProfile(owner, { bio: 'Образец', website: 'example.com' }));
  await giveApp(troubled);
  ok(await resetFactors(admin, troubled.id, { password: '', ip: 'a' }));
  ok(await clearProfile(admin, troubled.id, 'text'));
  ok(await banMember(admin, troubled.id, {}));
  ok(await unbanMember(admin, troubled.id));
  ok(await createResetLink(admin, troubled.id));
  ok(await changeRole(admin, troubled.id, 'moderator'));
  ok(await banMember(admin, banned.id, { days: 7, reason: REASON }));
  await seedComment(postId, null, 'Прежний', 'Образец');
  ok(await assignImportedAuthor(admin, 'Прежний', { id: ann.id }));
}

async function upload(admin, table: string, run: string) {
  const form = new FormData();
  form.append('file', new Blob([table]), 'образец');
  form.append('run', run);
  const { headers, body } = new Response(form);
  await runJob(ok(await receiveUpload(admin, { contentType: headers.get('content-type'), body }, () => {})));
}

export async function buildScene(webhookUrl: string) {
  await setSettings({
    ...{
      language: PSEUDO_LANGUAGE,
      siteName: 'Роща',
      rules: TEXT,
      heldWords: ['запретное'],
      embedOrigins: [new URL(ARTICLE).origin],
    },
    ...{ guestComments: 'open', signInLinks: 'on' },
  });
  const people = {
    admin: await member('Ада', 'admin'),
    ann: await member('Анна'),
    bob: await member('Борис', 'member', { verifiedAt: null }),
    guest: await member('Гость', 'member', { kind: 'guest', email: null }),
    unnamed: await member('Member 2'),
    banned: await member('Вера'),
  };
  const { admin, ann } = people;
  const thread = await addThread(people);
  await moderate(people, thread.postId);
  ok(await commentOnArticle(ann, { url: ARTICLE, key: '', title: 'Статья' }, { body: 'Образец' }));
  await upload(admin, 'id,parent,author,body\n1,,Ия,Раз\n2,1,Ия,Два\n3,9,Ия,Три\n', 'import');
  await upload(admin, 'id,author,body\n1,Ия,Проба\n', 'dry');
  await upload(admin, 'а,б\n1,2\n', 'import');
  ok(await createApiToken(ann, 'Образец'));
  ok(await createInvitation(admin, { note: 'Образец' }));
  await giveApp(ann);
  await givePasskey(ann);
  for (const [index, state] of [
    { disabledAt: null },
    { disabledAt: 1 },
    { pausedUntil: Date.now() + 3_600_000 },
  ].entries()) {
    const { id } = ok(await addWebhook(admin, { url: `${webhookUrl}/${index}` }));
    await transaction((tx) => updateWebhook(tx, id, state));
  }
  return { ...people, banned: await reloaded(people.banned), ...thread };
}
