// The parts of a form that show its action's result, with or without JavaScript.
import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import type { FormState } from './form-state';
import { Prose } from '../ui/prose';

/** `id` is for the `aria-describedby` of the invalid field. */
export function FormMessage({ state: { error, notice, secret }, id }: { state: FormState; id?: string }): ReactNode {
  if (error) {
    return (
      <p id={id} className="error" role="alert" tabIndex={-1} autoFocus data-message>
        {error.message}{' '}
        {error.code === 'signed-out' && (
          <a href={paths.login()} target="_blank" data-sign-in={paths.embedSignIn()}>
            {t('Sign in, in a new tab')}
          </a>
        )}
      </p>
    );
  }
  if (!notice) return null;
  return (
    <p className="notice" role="status" tabIndex={-1} autoFocus data-message>
      {notice} {secret && <code className="secret">{secret}</code>}
    </p>
  );
}

/** Without the script, its caption takes the focus, which scrolls its beginning into view. */
export function Preview({ preview }: Pick<FormState, 'preview'>): ReactNode {
  if (!preview) return null;
  return (
    <figure className="preview">
      <figcaption tabIndex={-1} autoFocus>
        {preview.label}
      </figcaption>
      <Prose html={preview.html} />
    </figure>
  );
}
