// Responses that the actions for comments and for posts share.
import { preview, type TextKind } from '@/lib/comments/preview';
import { t } from '@/lib/core/language/translate';
import type { Refusal } from '@/lib/core/use-case';
import { threadViewer } from '../embed/frame-session';
import { heavyRequestRefusal } from '../site/heavy-request';
import type { FormState } from '../form/form-state';
import { field, refused, showAgain } from '../form/respond';

export async function previewOf(kind: TextKind, form: FormData): Promise<FormState> {
  const result = (await heavyRequestRefusal()) ?? (await preview(await threadViewer(), kind, field(form, 'body')));
  return result.ok
    ? showAgain(form, { preview: { label: t('Preview', { $context: 'noun' }), html: result.value } })
    : refused(result, form);
}

/** Refuses an edit of an outdated revision, and shows the newer text. Submitting again then overwrites it. */
export function staleEdit(refusal: Refusal, form: FormData, latest: { html: string; revision: number }): FormState {
  form.set('revision', String(latest.revision));
  const advice = t('Your text is kept here, with the newer one below it. Save again to replace that.');
  const message = `${refusal.message} ${advice}`;
  return refused({ ...refusal, message }, form, { label: t('The newer text'), html: latest.html });
}
