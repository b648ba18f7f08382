// Every use case against every role.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readVersions } from '@/db/queries/posts/versions';
import { reader, transaction } from '@/db/engine/connection';
import { findMember } from '@/db/queries/accounts/members';
import { insertImport } from '@/db/queries/transfer/imports';
import { appCode, giveApp, ORIGIN } from './factors';
import { picture } from './images';
import { seedComment, seedPost, setSettings } from './seed';
import { addMember, discardSite, justSignedIn, ok, openEmptySite } from './site';
import { createApiToken, revokeApiToken } from '../lib/auth/api-tokens';
import { changeEmail, changeName, changePassword } from '../lib/auth/change-account';
import { deleteAccount, deleteAccountFromFrame } from '../lib/accounts/delete-account';
import { createInvitation, loadInvitations, revokeInvitation } from '../lib/auth/invitations';
import { loadMutedMembers, muteMember } from '../lib/accounts/mute';
import { permitLinking } from '../lib/auth/oauth';
import { downloadOwnData } from '../lib/accounts/own-data';
import { choosePreferences } from '../lib/accounts/preferences';
import { changeProfile } from '../lib/accounts/profile';
import { endListedSession, loadSessions } from '../lib/auth/session-list';
import { endAllSessions } from '../lib/auth/sessions';
import { FOREVER } from '../lib/access/viewer';
import { createDownloadLink } from '../lib/transfer/backup/download';
import { loadShedRequests } from '../lib/site/shed';
import { loadBackups } from '../lib/transfer/backup/status';
import { deleteComment } from '../lib/comments/delete';
import { editComment } from '../lib/comments/edit';
import { preview } from '../lib/comments/preview';
import { postComment } from '../lib/comments/reply';
import { loadSavedComments, saveComment } from '../lib/comments/save';
import { vote } from '../lib/comments/vote';
import { createHandover } from '../lib/embed/handover';
import { moveThreads } from '../lib/embed/move-threads';
import { commentOnArticle } from '../lib/embed/page';
import { addAuthenticator, beginPasskey, loadOwnFactors, removeFactor } from '../lib/auth/factors/manage';
import { actingViewer } from '../lib/access/factor-requirement';
import { resetFactors } from '../lib/moderation/members/reset-factors';
import { enrolmentSecret } from '../lib/auth/factors/totp';
import { uploadImage } from '../lib/images/upload';
import { loadImport, loadImports } from '../lib/transfer/import/history';
import { undoImport } from '../lib/transfer/import/undo';
import { chooseMail } from '../lib/notify/mail/choices';
import { clearProfile } from '../lib/moderation/members/clear-profile';
import { loadDeletedPost, restorePost } from '../lib/moderation/deleted-post';
import { loadDestinations } from '../lib/moderation/destinations';
import { eraseComment, eraseRemoval, previewErasure } from '../lib/moderation/erase';
import { flagComment, flagPost } from '../lib/moderation/flag';
import { assignImportedAuthor, loadImportedAuthors } from '../lib/moderation/members/imported-authors';
import { judge } from '../lib/moderation/judge';
import { setLocked, setPinned, setPostPinned } from '../lib/moderation/lock-and-pin';
import { loadManagedMember, loadMembers } from '../lib/moderation/members/member-list';
import { banMember, changeRole, createResetLink, unbanMember } from '../lib/moderation/members/members';
import { moveSubtree } from '../lib/moderation/move';
import { loadOverview } from '../lib/moderation/overview';
import { loadLog } from '../lib/moderation/read-log';
import { restoreComment } from '../lib/moderation/restore';
import { loadAllComments, loadCommentReview, loadPostReview, loadQueue } from '../lib/moderation/review';
import { changeTag, retagPost } from '../lib/moderation/tags';
import { undo } from '../lib/moderation/undo';
import { follow } from '../lib/comments/follow';
import { markInboxRead } from '../lib/accounts/inbox';
import { chooseWatchScope } from '../lib/notify/inbox/watch';
import { deletePost } from '../lib/posts/delete';
import { createPost, editPost } from '../lib/posts/write';
import { changeSettings } from '../lib/site/change-settings';
import { MINUTE } from '../lib/core/runtime/time';
import { addWebhook, loadWebhooks, removeWebhook, resumeWebhook } from '../lib/notify/webhooks/manage';

beforeAll(async () => {
  await openEmptySite();
  await setSettings({ embedOrigins: ['https://blog.example'], guestComments: 'open', commentsPerMinute: 1_000 });
});
afterAll(discardSite);

/**
 * The banned member is both the author and an admin, so that only the ban can cause a refusal. `withheld` is an admin
 * who lacks a required second factor. `old session` is an admin without a password who signed in 11 minutes ago.
 */
const ROLES = [
  'signed out',
  'guest',
  'host',
  'member',
  'withheld',
  'author',
  'banned',
  'moderator',
  'admin',
  'old session',
] as const;
const SIGNED_IN = ROLES.slice(1);
const ADMINS = ['admin', 'old session'];
const STAFF = ['moderator', ...ADMINS];
const MEMBERS = ['member', 'withheld', 'author', ...STAFF];
const ACCOUNTS = SIGNED_IN.slice(2);
const UNBANNED = ['guest', 'host', ...MEMBERS];
const OTHERS = ['host', 'member', 'withheld', ...STAFF];
/** For a sensitive change. */
const confirmed = (roles: readonly string[]) => roles.filter((role) => role !== 'old session');

const EMPTY_IMPORT = { origin: 'table:', status: 'standing', postIds: [], commentIds: [] };

let scenes = 0;

async function scene(role: (typeof ROLES)[number]) {
  const person = (name: string, as?, columns?) => addMember(`${name} ${++scenes}`, as, columns);
  const boss = await person('boss', 'admin');
  const author = await (role === 'banned' ? person('author', 'admin', { bannedUntil: FOREVER }) : person('author'));
  async function other() {
    if (role === 'guest' || role === 'host')
      return { ...(await person('actor', 'member', { kind: role, email: null })), signedInAt: 0 };
    if (role === 'old session') return { ...(await person('actor', 'admin')), signedInAt: Date.now() - 11 * MINUTE };
    if (role !== 'withheld') return person('actor', role);
    return justSignedIn(await actingViewer(await findMember(reader(), (await person('actor', 'admin')).id)));
  }
  const actor = role === 'signed out' ? null : role === 'author' || role === 'banned' ? author : await other();
  const [postId, draft] = [await seedPost(author), await seedPost(author, { status: 'draft' })];
  const id = await seedComment(postId, null, author, 'text');
  const answered = await seedComment(postId, null, author, 'answered');
  const removed = await seedComment(postId, answered, author, 'removed');
  await seedComment(postId, answered, boss, 'a reply');
  await seedComment(postId, null, `old ${postId}`, 'imported');
  ok(await retagPost(boss, postId, `tag-${postId}`));
  const { entryId: entry } = ok(await deleteComment(boss, removed, { scope: 'comment' }));
  return {
    actor,
    postId,
    draft,
    held: await seedPost(author, { status: 'pending', heldAt: Date.now() }),
    deleted: await seedPost(author, { status: 'deleted', removedAt: Date.now() }),
    id,
    answered,
    removed,
    entry,
    importId: (await transaction((tx) => insertImport(tx, EMPTY_IMPORT))).id,
    webhookId: ok(await addWebhook(boss, { url: 'https://hooks.example/b', events: ['post.held'] })).id,
    boss: boss.id,
    bystander: (await person('bystander')).id,
  };
}

type Scene = Awaited<ReturnType<typeof scene>>;
const CONFIRMED = { password: '', ip: 'a', sessionToken: '' };
const POST = { title: 'new', body: 'new', revision: 0 };

const USE_CASES: [string, readonly string[], (scene: Scene) => Promise<{ ok: boolean }>][] = [
  ['write a post', ['host', ...MEMBERS], (s) => createPost(s.actor, POST)],
  ['edit a post', ['author'], (s) => editPost(s.actor, s.postId, POST)],
  ['delete a post', ['author', ...STAFF], (s) => deletePost(s.actor, s.postId)],
  ['delete a post with other people’s comments', STAFF, (s) => deletePost(s.actor, s.postId, { scope: 'thread' })],
  ['delete a held post', ['author', ...STAFF], (s) => deletePost(s.actor, s.held)],
  ['flag a post', OTHERS, (s) => flagPost(s.actor, s.postId, 'why')],
  ['flag a held post', [], (s) => flagPost(s.actor, s.held, 'why')],
  ['approve a post', STAFF, (s) => judge(s.actor, { postIds: [s.held] }, 'approve')],
  ['see why a post is held', STAFF, (s) => loadPostReview(s.actor, s.held)],
  ['review a draft', ADMINS, (s) => loadPostReview(s.actor, s.draft)],
  ['delete a draft', ['author', ...ADMINS], (s) => deletePost(s.actor, s.draft)],
  ['comment', UNBANNED, (s) => postComment(s.actor, { postId: s.postId, body: 'new' })],
  ['reply', UNBANNED, (s) => postComment(s.actor, { parentId: s.id, body: 'new' })],
  ['upload an image', ['host', ...MEMBERS], async (s) => uploadImage(s.actor, await picture().png().toBuffer())],
  ['preview a post', ['host', ...MEMBERS], (s) => preview(s.actor, 'post', 'new')],
  ['preview', ['signed out', ...UNBANNED], (s) => preview(s.actor, 'comment', 'new')],
  ['edit a comment', ['author'], (s) => editComment(s.actor, s.id, POST)],
  ['delete a comment', ['author', ...STAFF], (s) => deleteComment(s.actor, s.id, { scope: 'comment' })],
  ['delete a subtree of several authors', STAFF, (s) => deleteComment(s.actor, s.answered, { scope: 'subtree' })],
  ['lift replies', STAFF, (s) => deleteComment(s.actor, s.answered, { scope: 'lift' })],
  ['mark as spam', STAFF, (s) => deleteComment(s.actor, s.id, { scope: 'comment', asSpam: true })],
  ['vote', OTHERS, (s) => vote(s.actor, s.id, 1)],
  ['flag', OTHERS, (s) => flagComment(s.actor, s.id, 'why')],
  ['follow', SIGNED_IN, (s) => follow(s.actor, { postId: s.postId }, 'follow')],
  ['read the inbox', SIGNED_IN, (s) => markInboxRead(s.actor, 1)],
  ['change their name', UNBANNED, (s) => changeName(s.actor, `name ${s.id}`)],
  [
    'change their password',
    confirmed(ACCOUNTS),
    (s) => changePassword(s.actor, { current: '', password: 'long enough', sessionToken: '' }, 'a'),
  ],
  ['sign out everywhere', SIGNED_IN, (s) => endAllSessions(s.actor)],
  ['download their data', SIGNED_IN, (s) => downloadOwnData(s.actor)],
  ['delete their account', confirmed(SIGNED_IN), (s) => deleteAccount(s.actor, '', 'a')],
  ['change their email address', confirmed(UNBANNED), (s) => changeEmail(s.actor, `new${s.id}@example.com`, '', 'a')],
  ['choose their mail', SIGNED_IN, (s) => chooseMail(s.actor, [])],
  ['create an API token', confirmed(MEMBERS), (s) => createApiToken(s.actor, 'a name')],
  ['link a provider', confirmed(ACCOUNTS), (s) => permitLinking(s.actor, '', 'a')],
  ['revoke an API token', SIGNED_IN, (s) => revokeApiToken(s.actor, 1)],
  [
    'start an article’s thread',
    UNBANNED,
    (s) => commentOnArticle(s.actor, { url: `https://blog.example/${s.id}`, key: '', title: '' }, POST),
  ],
  ['hand a session to a frame', ACCOUNTS, (s) => createHandover(s.actor)],
  ['delete their account from a frame', ['guest', 'host'], (s) => deleteAccountFromFrame(s.actor)],
  ['watch everything', STAFF, (s) => chooseWatchScope(s.actor, 'all')],
  ['see the webhooks', ADMINS, (s) => loadWebhooks(s.actor)],
  ['add a webhook', ADMINS, (s) => addWebhook(s.actor, { url: 'https://hooks.example/a' })],
  ['resume a webhook', ADMINS, (s) => resumeWebhook(s.actor, s.webhookId)],
  ['remove a webhook', ADMINS, (s) => removeWebhook(s.actor, 1)],
  ['restore', STAFF, (s) => restoreComment(s.actor, s.removed, { scope: 'subtree' })],
  ['decide in bulk', STAFF, (s) => judge(s.actor, { commentIds: [s.id] }, 'delete')],
  ['lock a subtree', STAFF, (s) => setLocked(s.actor, { commentId: s.id }, true)],
  ['lock a post', STAFF, (s) => setLocked(s.actor, { postId: s.postId }, true)],
  ['pin', STAFF, (s) => setPinned(s.actor, s.id, true)],
  ['move', STAFF, (s) => moveSubtree(s.actor, s.id, { parentId: s.answered })],
  ['undo', STAFF, (s) => undo(s.actor, s.entry)],
  ['ban a member', STAFF, (s) => banMember(s.actor, s.bystander, {})],
  ['lift a ban', STAFF, (s) => unbanMember(s.actor, s.bystander)],
  ['make a reset link', STAFF, (s) => createResetLink(s.actor, s.bystander)],
  ['ban an admin', ADMINS, (s) => banMember(s.actor, s.boss, {})],
  ['make a reset link for an admin', ADMINS, (s) => createResetLink(s.actor, s.boss)],
  ['change a role', ADMINS, (s) => changeRole(s.actor, s.bystander, 'moderator')],
  ['erase a comment', ADMINS, (s) => eraseComment(s.actor, s.removed)],
  ['erase a removal', ADMINS, (s) => eraseRemoval(s.actor, s.entry)],
  ['see what erasing would take', ADMINS, (s) => previewErasure(s.actor, s.entry)],
  ['read a deleted post', STAFF, (s) => loadDeletedPost(s.actor, s.deleted)],
  ['restore a post', STAFF, (s) => restorePost(s.actor, s.postId)],
  ['change settings', ADMINS, (s) => changeSettings(s.actor, { siteName: 'new' })],
  ['set the logo', ADMINS, async (s) => changeSettings(s.actor, { logo: await picture().png().toBuffer() })],
  ['change their profile', MEMBERS, (s) => changeProfile(s.actor, { bio: 'new' })],
  ['upload an avatar', MEMBERS, async (s) => changeProfile(s.actor, { avatar: await picture().png().toBuffer() })],
  ['choose a theme', ACCOUNTS, (s) => choosePreferences(s.actor, { theme: 'dark' })],
  ['save a comment', ACCOUNTS, (s) => saveComment(s.actor, s.id, true)],
  ['save a deleted comment', [], (s) => saveComment(s.actor, s.removed, true)],
  ['see their saved comments', ACCOUNTS, (s) => loadSavedComments(s.actor, 1)],
  ['mute a member', ACCOUNTS, (s) => muteMember(s.actor, { memberId: s.bystander }, true)],
  ['mute the author of a deleted comment', [], (s) => muteMember(s.actor, { commentId: s.removed }, true)],
  ['see whom they have muted', ACCOUNTS, (s) => loadMutedMembers(s.actor)],
  ['pin a post', STAFF, (s) => setPostPinned(s.actor, s.postId, true)],
  ['change a post’s tags', STAFF, (s) => retagPost(s.actor, s.postId, 'new')],
  ['rename a tag', STAFF, (s) => changeTag(s.actor, `tag-${s.postId}`, `new-${s.postId}`)],
  ['clear a profile', STAFF, (s) => clearProfile(s.actor, s.bystander, 'text')],
  ['clear an admin’s profile', ADMINS, (s) => clearProfile(s.actor, s.boss, 'text')],
  ['see the imported authors', ADMINS, (s) => loadImportedAuthors(s.actor, '', 1)],
  [
    'give an imported author to a member',
    ADMINS,
    (s) => assignImportedAuthor(s.actor, `old ${s.postId}`, { id: s.boss }),
  ],
  ['see past imports', ADMINS, (s) => loadImports(s.actor, 1)],
  ['see one import', ADMINS, (s) => loadImport(s.actor, s.importId)],
  ['undo an import', ADMINS, (s) => undoImport(s.actor, s.importId)],
  ['move a blog’s threads', ADMINS, (s) => moveThreads(s.actor, { from: '/a', to: '/b' })],
  ['see which threads would move', ADMINS, (s) => moveThreads(s.actor, { from: '/a', to: '/b', dryRun: true })],
  ['see their sessions', SIGNED_IN, (s) => loadSessions(s.actor)],
  ['end a session', SIGNED_IN, (s) => endListedSession(s.actor, 'a'.repeat(43))],
  ['see their second factors', ACCOUNTS, (s) => loadOwnFactors(s.actor)],
  [
    'add an authenticator app',
    confirmed(ACCOUNTS),
    async (s) => addAuthenticator(s.actor, '', appCode(await enrolmentSecret('', '')), CONFIRMED),
  ],
  ['begin a passkey', confirmed(ACCOUNTS), (s) => beginPasskey(s.actor, 'Key', ORIGIN, CONFIRMED)],
  ['remove a second factor', confirmed(ACCOUNTS), (s) => removeFactor(s.actor, 'authenticator', CONFIRMED)],
  [
    'remove another’s second factors',
    confirmed(ADMINS),
    async (s) => {
      await giveApp({ id: s.bystander, kind: 'member' });
      return resetFactors(s.actor, s.bystander, CONFIRMED);
    },
  ],
  ['invite', ADMINS, (s) => createInvitation(s.actor, {})],
  ['see the invitations', ADMINS, (s) => loadInvitations(s.actor)],
  ['revoke an invitation', ADMINS, (s) => revokeInvitation(s.actor, 1)],
  ['see how many requests were shed', ADMINS, (s) => loadShedRequests(s.actor)],
  ['see the backups', ADMINS, (s) => loadBackups(s.actor)],
  ['download the site', confirmed(ADMINS), (s) => createDownloadLink(s.actor, 'export', '', 'a')],
  ['see the overview', STAFF, (s) => loadOverview(s.actor)],
  ['see the queue', STAFF, (s) => loadQueue(s.actor, 1)],
  ['see all comments', STAFF, (s) => loadAllComments(s.actor, {}, 1)],
  ['see a deleted comment', STAFF, (s) => loadCommentReview(s.actor, s.removed)],
  ['see where to move', STAFF, (s) => loadDestinations(s.actor, s.id, '', 1)],
  ['see the log', STAFF, (s) => loadLog(s.actor, 1)],
  ['see the members', STAFF, (s) => loadMembers(s.actor, { find: '' }, 1)],
  ['see a member’s standing', STAFF, (s) => loadManagedMember(s.actor, s.bystander)],
];

/** A refused use case changes nothing, so a role's scene is reused until a use case succeeds in it. */
const unchangedScenes = new Map<string, Scene>();

test.each(USE_CASES)('who may %s: %j', async (_name, allowed, run) => {
  const succeeded = [];
  for (const role of ROLES) {
    await setSettings({ staffSecondFactor: role === 'withheld' ? 'required' : 'optional' });
    const set = unchangedScenes.get(role) ?? (await scene(role));
    unchangedScenes.delete(role);
    const before = await readVersions(reader());
    const result = await run(set);
    if (result.ok) succeeded.push(role);
    else {
      expect([result, await readVersions(reader())]).toMatchObject([
        { code: expect.stringMatching(/signed-out|forbidden|not-found/) },
        before,
      ]);
      unchangedScenes.set(role, set);
    }
  }
  expect(succeeded).toEqual(allowed);
});
