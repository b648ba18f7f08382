'use client';

import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import { Editor } from '../form/editor';
import { Hidden, Honeypot } from '../form/fields';
import { Form } from '../form/form';
import type { FormAction } from '../form/form-state';
import { cachedPart } from '../ui/cached-part';
import { GuestFields, ProofField } from './guest-fields';

interface Props {
  action: FormAction;
  permalink: string;
  /** The hidden fields. */
  values: Record<string, string | number | undefined>;
  isReply: boolean;
  /** The prefix of the viewer's draft keys, and the rest of this form's. */
  own: string;
  draft: string;
  mentionsUrl: string;
  images?: 'shown' | 'held';
  initial?: string;
  /** Tells a member that `initial` has not been posted. */
  isUnsent: boolean;
  /** Set for someone who writes as a guest. A known guest is asked for nothing. */
  guest?: { asksName: boolean; asksEmail: boolean };
  cancelUrl?: string;
  autoFocus?: boolean;
}

function Fields(props: Props): ReactNode {
  const { action, permalink, values, isReply, own, draft, isUnsent, guest, cancelUrl, ...editor } = props;
  return (
    <Form action={action} permalink={permalink} className="writing" isInPlace>
      {Object.entries(values).map(([name, value]) => (
        <Hidden key={name} name={name} value={value} />
      ))}
      {isUnsent && <p className="aside">{t('Here is your text. It has not been posted yet.')}</p>}
      <Editor
        {...editor}
        label={isReply ? t('Your reply') : t('Add a comment')}
        draftKey={own + draft}
        rows={4}
        fields={guest?.asksName && <GuestFields asksEmail={guest.asksEmail} />}
        after={
          <>
            {guest?.asksName && (
              <button name="sign-in" value="1" className="link" formNoValidate>
                {t('Use an account')}
              </button>
            )}
            {cancelUrl && (
              <a href={cancelUrl} data-cancel="">
                {t('Cancel')}
              </a>
            )}
          </>
        }
        hidesLabel
        required
      >
        <button>{isReply ? t('Post reply', { $context: 'verb' }) : t('Post comment', { $context: 'verb' })}</button>
      </Editor>
      {guest && <ProofField />}
      <Honeypot />
    </Form>
  );
}

/** The markup of `ReplyForm`. Members share it, apart from the id in the key of their draft. */
export const ReplyFields = cachedPart('reply', Fields, (html, { own }) =>
  html.replace(/ data-draft="draft:\d+:/, ` data-draft="${own}`),
);
