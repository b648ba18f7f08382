import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import { currentRequest } from '@/lib/core/request';
import { Form } from '../form/form';
import type { FormAction } from '../form/form-state';

export function needsScript(): string {
  return t('Passkeys need JavaScript, and a browser that supports them.');
}

function scriptMessages(): Record<string, string> {
  return {
    'data-cancelled': t(
      'No passkey was used. It was cancelled or took too long, or this device has none for this site.',
    ),
    'data-known': t('This device has a passkey for your account already.'),
    'data-wrong-host': t('Passkeys work only at the site’s own address, which is not this page’s.'),
  };
}

interface Props {
  action: FormAction;
  /** Shows a note if passkeys are unavailable. By default the form is only hidden. */
  explainsAbsence?: boolean;
  children: ReactNode;
}

/** Passkeys need JavaScript, so the form is hidden until browser/passkey.ts has started. */
export function PasskeyForm({ action, explainsAbsence, children }: Props): ReactNode {
  // Makes the page load that script.
  currentRequest().hasPasskeyForm = true;
  return (
    <>
      <div data-passkey hidden {...scriptMessages()}>
        <Form action={action}>{children}</Form>
      </div>
      {explainsAbsence && (
        <p className="aside" data-unless-passkey>
          {needsScript()}
        </p>
      )}
    </>
  );
}
