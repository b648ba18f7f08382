'use server';

import { ROLES } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { clearProfile, PROFILE_PARTS } from '@/lib/moderation/members/clear-profile';
import { paths, permalink } from '@/lib/core/urls/paths';
import { localPath, parseId } from '@/lib/core/urls/url';
import { restorePost } from '@/lib/moderation/deleted-post';
import { eraseComment, eraseRemoval } from '@/lib/moderation/erase';
import { assignImportedAuthor } from '@/lib/moderation/members/imported-authors';
import { judge, VERDICTS, type Subjects } from '@/lib/moderation/judge';
import { setLocked, setPinned, setPostPinned } from '@/lib/moderation/lock-and-pin';
import { banMember, changeRole, createResetLink, unbanMember } from '@/lib/moderation/members/members';
import { moveSubtree, type Destination } from '@/lib/moderation/move';
import type { Logged } from '@/lib/moderation-log/record';
import { restoreComment } from '@/lib/moderation/restore';
import { undoEntry } from '@/lib/moderation/undo';
import { changeSettings } from '@/lib/site/change-settings';
import { siteOrigin } from '../account/site-origin';
import { currentViewer } from '../account/viewer';
import { showInPlace } from '../thread/in-place';
import { currentPlace } from '../thread/place';
import type { DoneName } from '../confirmation/done-messages';
import { withDone } from '../confirmation/done-url';
import { noteLostFiles } from '../form/files';
import type { FormState } from '../form/form-state';
import { choiceField, field, finish, idField, leaveFor, refused } from '../form/respond';
import { settingsIn } from './settings-fields';

/** Builds the URL of the page that confirms an action and offers to undo it. */
function confirmedAt(path: string, done: DoneName): (logged: Logged) => string {
  return (logged) => withDone(path, done, logged);
}

function revisionsIn(form: FormData): Subjects['revisionRead'] {
  return (kind, id) => (form.has(`revision-${kind}-${id}`) ? Number(form.get(`revision-${kind}-${id}`)) : undefined);
}

/** The buttons of a comment's moderation page share one form, and `do` says which was pressed. */
export async function moderateCommentAction(_: FormState, form: FormData): Promise<FormState> {
  const [viewer, id, reason, verb] = [await currentViewer(), idField(form), field(form, 'reason'), field(form, 'do')];
  const [thread, here] = [paths.comment(id), paths.moderateComment(id)];
  switch (verb) {
    case 'lock':
    case 'unlock':
      return finish(await setLocked(viewer, { commentId: id }, verb === 'lock', reason), form, confirmedAt(here, verb));
    case 'pin':
    case 'unpin':
      return finish(await setPinned(viewer, id, verb === 'pin', reason), form, confirmedAt(here, verb));
    case 'approve':
    case 'approve-and-reply': {
      const result = await judge(viewer, { commentIds: [id], revisionRead: revisionsIn(form) }, 'approve', reason);
      return finish(result, form, (logged) => {
        // A comment that has been removed meanwhile may have no page in its thread.
        if (logged.skipped) return withDone(here, 'approve', logged);
        return verb === 'approve' ? withDone(thread, verb, logged) : paths.replyToComment(id);
      });
    }
    case 'restore-comment':
    case 'restore-subtree': {
      const scope = verb === 'restore-comment' ? 'comment' : 'subtree';
      const result = await restoreComment(viewer, id, { scope, reason });
      return finish(result, form, confirmedAt(thread, 'restore'));
    }
    case 'erase':
      if (!form.has('sure')) return unconfirmed(form);
      return finish(await eraseComment(viewer, id, reason), form, (isErasedNow) =>
        withDone(here, isErasedNow ? 'erase' : 'unchanged'),
      );
    default:
      return refused({ code: 'invalid', message: t('Press the button for what should be done.') }, form);
  }
}

function unconfirmed(form: FormData): FormState {
  return refused({ code: 'invalid', message: t('Erasing cannot be undone. Tick the box to confirm it.') }, form);
}

export async function lockPostAction(_: FormState, form: FormData): Promise<FormState> {
  const postId = idField(form);
  const result = await setLocked(await currentViewer(), { postId }, form.has('lock'), field(form, 'reason'));
  return finish(result, form, confirmedAt(paths.post(postId), form.has('lock') ? 'lock' : 'unlock'));
}

export async function pinPostAction(_: FormState, form: FormData): Promise<FormState> {
  const [id, pins] = [idField(form), form.has('pin')];
  const result = await setPostPinned(await currentViewer(), id, pins);
  return finish(result, form, confirmedAt(paths.post(id), pins ? 'pin-post' : 'unpin'));
}

export async function restorePostAction(_: FormState, form: FormData): Promise<FormState> {
  const id = idField(form);
  return finish(await restorePost(await currentViewer(), id, field(form, 'reason')), form, (restored) =>
    restored.isTextDeleted
      ? withDone(paths.moderatePost(id), 'restore-thread', restored)
      : withDone(paths.post(id), restored.entryId ? 'restore-post' : 'unchanged', restored),
  );
}

async function destinationIn(form: FormData): Promise<Destination | undefined> {
  const to = field(form, 'to');
  if (to === 'link') return { link: field(form, 'link'), host: new URL(await siteOrigin()).host };
  if (to === 'new') return { newTitle: field(form, 'title') };
  const parentId = parseId(form.get('parentId'));
  if (to === 'list') return parentId ? { parentId } : undefined;
  return to === 'top' ? { postId: idField(form, 'postId') } : undefined;
}

export async function moveAction(_: FormState, form: FormData): Promise<FormState> {
  const [id, destination] = [idField(form), await destinationIn(form)];
  if (!destination) return refused({ code: 'invalid', message: t('Choose the new parent from the list.') }, form);
  const result = await moveSubtree(await currentViewer(), id, destination, field(form, 'reason'));
  return finish(result, form, confirmedAt(permalink(id), 'move'));
}

/**
 * The pressed button's name is the verdict. It applies to the item in the button's value or, without a value, to all
 * ticked items. A comment is identified by its id, and a post by "post-" and its id.
 */
export async function judgeAction(_: FormState, form: FormData): Promise<FormState> {
  const verdict = VERDICTS.find((name) => form.has(name));
  if (!verdict) return refused({ code: 'invalid', message: t('Press Approve, Spam or Delete.') }, form);
  const ticked = form.has('all') ? field(form, 'all').split(',') : form.getAll('ids').map(String);
  const names = field(form, verdict) ? [field(form, verdict)] : ticked;
  const subjects = {
    commentIds: names.flatMap((name) => parseId(name) ?? []),
    postIds: names.flatMap((name) => parseId(/^post-(.*)/.exec(name)?.[1]) ?? []),
    revisionRead: revisionsIn(form),
  };
  const result = await judge(await currentViewer(), subjects, verdict, field(form, 'reason'));
  // A moderator who came from a thread to approve its post returns to that thread.
  const [postId] = subjects.postIds;
  const isFromThread = verdict === 'approve' && postId && currentPlace() && result.ok && !result.value.skipped;
  const back = localPath(form.get('back'), isFromThread ? paths.post(postId) : paths.adminQueue());
  return finish(result, form, confirmedAt(back, verdict));
}

export async function undoAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await undoEntry(await currentViewer(), idField(form, 'undo'));
  if (!result.ok) return refused(result, form);
  const { count, posts, caveat } = result.value;
  const done = caveat === 'repeated' ? 'already-undone' : caveat ? (`undo-${caveat}` as const) : 'undo';
  const location = withDone(localPath(form.get('back'), paths.adminLog()), done, { count, posts });
  const restored = parseId(form.get('restores'));
  if (restored) await showInPlace(form, { location, restored });
  return leaveFor(location, count);
}

export async function eraseRemovalAction(_: FormState, form: FormData): Promise<FormState> {
  if (!form.has('sure')) return unconfirmed(form);
  const result = await eraseRemoval(await currentViewer(), idField(form), field(form, 'checksum'));
  return finish(result, form, withDone(paths.adminLog(), 'erase'));
}

function memberPage(form: FormData, done: DoneName): (logged: Logged) => string {
  return confirmedAt(paths.adminMember(idField(form)), done);
}

export async function changeRoleAction(_: FormState, form: FormData): Promise<FormState> {
  const role = choiceField(form, 'role', ROLES);
  if (!role) return refused({ code: 'invalid', message: t('Choose a role.'), field: 'role' }, form);
  return finish(await changeRole(await currentViewer(), idField(form), role), form, memberPage(form, 'role'));
}

export async function banAction(_: FormState, form: FormData): Promise<FormState> {
  const [days, ipDays] = ['days', 'ipDays'].map((name) =>
    field(form, name).trim() ? Number(field(form, name)) : undefined,
  );
  const ban = { days, ipDays, reason: field(form, 'reason'), removeAll: form.has('removeAll') };
  return finish(await banMember(await currentViewer(), idField(form), ban), form, (logged) =>
    memberPage(form, logged.wasBanned ? 'change-ban' : 'ban')(logged),
  );
}

export async function unbanAction(_: FormState, form: FormData): Promise<FormState> {
  return finish(await unbanMember(await currentViewer(), idField(form)), form, memberPage(form, 'unban'));
}

export async function clearProfileAction(_: FormState, form: FormData): Promise<FormState> {
  const part = choiceField(form, 'part', PROFILE_PARTS);
  if (!part) return refused({ code: 'invalid', message: t('Press the button for what should be cleared.') }, form);
  const [viewer, id] = [await currentViewer(), idField(form)];
  const result = await clearProfile(viewer, id, part, field(form, 'reason'));
  return finish(result, form, memberPage(form, id === viewer?.id ? 'clear-own-profile' : 'clear-profile'));
}

export async function assignAuthorAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await assignImportedAuthor(await currentViewer(), field(form, 'name'), {
    name: field(form, 'member'),
  });
  return finish(result, form, confirmedAt(paths.adminAuthors(), 'assign-author'));
}

export async function resetLinkAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await createResetLink(await currentViewer(), idField(form));
  if (!result.ok) return refused(result, form);
  return { notice: t('Give this link to the member. It works once, within a day:'), secret: result.value };
}

export async function settingsAction(_: FormState, form: FormData): Promise<FormState> {
  const changes = await settingsIn(form);
  const result = await changeSettings(await currentViewer(), changes);
  const done = Object.values(changes).some((value) => value !== undefined) ? 'save' : 'nothing-to-save';
  return finish(noteLostFiles(result, [changes.logo, changes.icon]), form, withDone(paths.adminSettings(), done));
}

export async function hideFirstStepsAction(_: FormState, form: FormData): Promise<FormState> {
  return finish(await changeSettings(await currentViewer(), { firstSteps: 'hidden' }), form, paths.admin());
}
