'use server';

import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { localPath } from '@/lib/core/urls/url';
import { follow, FOLLOW_MODES } from '@/lib/comments/follow';
import { markInboxRead } from '@/lib/accounts/inbox';
import { chooseWatchScope, WATCH_SCOPES } from '@/lib/notify/inbox/watch';
import { currentViewer } from '../account/viewer';
import { withDone } from '../confirmation/done-url';
import type { FormState } from '../form/form-state';
import { choiceField, finish, idField, refused } from '../form/respond';

export async function followAction(_: FormState, form: FormData): Promise<FormState> {
  const target = form.has('postId') ? { postId: idField(form, 'postId') } : { commentId: idField(form, 'commentId') };
  const result = await follow(await currentViewer(), target, choiceField(form, 'mode', FOLLOW_MODES));
  return finish(result, form, localPath(form.get('back')));
}

export async function markReadAction(_: FormState, form: FormData): Promise<FormState> {
  return finish(await markInboxRead(await currentViewer(), idField(form, 'upTo')), form, paths.inbox());
}

export async function watchAction(_: FormState, form: FormData): Promise<FormState> {
  const scope = choiceField(form, 'watch', WATCH_SCOPES);
  if (!scope) return refused({ code: 'invalid', message: t('Choose what to be told of.'), field: 'watch' }, form);
  return finish(await chooseWatchScope(await currentViewer(), scope), form, withDone(paths.account(), 'save'));
}
