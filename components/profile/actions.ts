'use server';
import { muteMember } from '@/lib/accounts/mute';
import { choosePreferences, THEMES } from '@/lib/accounts/preferences';
import { changeProfile } from '@/lib/accounts/profile';
import { paths } from '@/lib/core/urls/paths';
import { SORTS } from '@/lib/thread/tree/order';
import { localPath } from '@/lib/core/urls/url';
import { currentViewer } from '../account/viewer';
import { withDone } from '../confirmation/done-url';
import { noteLostFiles, takePicture } from '../form/files';
import type { FormState } from '../form/form-state';
import { choiceField, field, finish, idField } from '../form/respond';

export async function changeProfileAction(_: FormState, form: FormData): Promise<FormState> {
  const change = { avatar: await takePicture(form, 'image'), bio: field(form, 'bio'), website: field(form, 'website') };
  const result = await changeProfile(await currentViewer(), change);
  return finish(noteLostFiles(result, [change.avatar]), form, withDone(paths.accountProfile(), 'save'));
}

export async function preferencesAction(_: FormState, form: FormData): Promise<FormState> {
  const chosen = {
    theme: choiceField(form, 'theme', THEMES),
    defaultSort: choiceField(form, 'sort', SORTS),
    language: form.has('language') ? field(form, 'language') || null : undefined,
  };
  return finish(await choosePreferences(await currentViewer(), chosen), form, withDone(paths.accountReading(), 'save'));
}

/** The pressed button's name is the action, and its value is the member's id. */
export async function muteAction(_: FormState, form: FormData): Promise<FormState> {
  const verb = form.has('mute') ? 'mute' : 'unmute';
  const result = await muteMember(await currentViewer(), { memberId: idField(form, verb) }, verb === 'mute');
  return finish(result, form, withDone(localPath(form.get('back')), verb));
}
