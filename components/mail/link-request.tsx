import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import { localPath, queryText, type Query } from '@/lib/core/urls/url';
import { EmailField } from '../account/credential-fields';
import { SignInReason, type SignInStep } from '../account/sign-in-reason';
import { Hidden } from '../form/fields';
import { Form } from '../form/form';
import type { FormAction } from '../form/form-state';

interface Props {
  title: string;
  /** What the link is for. */
  step: SignInStep;
  action: FormAction;
  query: Query;
}

/** A page with a form for requesting a link by email. */
export function LinkRequest({ title, step, action, query }: Props): ReactNode {
  const next = localPath(queryText(query, 'next'), '');
  return (
    <div className="narrow">
      <h1>{title}</h1>
      <SignInReason next={next} step={step} />
      <Form action={action}>
        <Hidden name="next" value={next} />
        <EmailField />
        <button>{t('Send me a link')}</button>
      </Form>
    </div>
  );
}
