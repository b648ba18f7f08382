'use server';

import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { addWebhook, removeWebhook, resumeWebhook, testWebhook, WEBHOOK_FORMATS } from '@/lib/notify/webhooks/manage';
import { currentViewer } from '../account/viewer';
import { withDone } from '../confirmation/done-url';
import type { FormState } from '../form/form-state';
import { choiceField, field, finish, idField, refused } from '../form/respond';

export async function addWebhookAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await addWebhook(await currentViewer(), {
    url: field(form, 'url'),
    format: choiceField(form, 'format', WEBHOOK_FORMATS),
    events: form.getAll('events').map(String),
  });
  return finish(result, form, withDone(paths.adminWebhooks(), 'save'));
}

/** The pressed button's name is the action, and its value is the webhook's id. */
export async function webhookAction(_: FormState, form: FormData): Promise<FormState> {
  const viewer = await currentViewer();
  if (form.has('remove')) {
    return finish(await removeWebhook(viewer, idField(form, 'remove')), form, withDone(paths.adminWebhooks(), 'save'));
  }
  if (form.has('resume')) {
    return finish(await resumeWebhook(viewer, idField(form, 'resume')), form, withDone(paths.adminWebhooks(), 'save'));
  }
  const result = await testWebhook(viewer, idField(form, 'test'));
  return result.ok ? { notice: t('The receiver accepted a test event.') } : refused(result, form);
}
