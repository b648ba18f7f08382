'use client';

import { use, type ReactNode } from 'react';
import { t } from '@/lib/language/translate';
import { DESCRIPTION_LENGTH } from '@/lib/limits';
import { paths } from '@/lib/paths';
import { Input, useControl } from './fields';
import { FormContext } from './form';
import { Preview } from './form-answer';
import { IMAGE_TYPES, imageHint } from './image-types';

interface Props {
  label: string;
  hidesLabel?: boolean;
  initial?: string;
  /** Names the draft that the script keeps until the form is sent. */
  draftKey?: string;
  rows: number;
  /** Where the script asks for names after an @. Left out if the text is not Markdown. */
  mentionsUrl?: string;
  takesImages?: boolean;
  required?: boolean;
  autoFocus?: boolean;
  /** Further fields, between the text and the buttons. */
  fields?: ReactNode;
  /** The buttons that send. The first is the one that Ctrl+Enter presses. */
  children: ReactNode;
  after?: ReactNode;
}

/** The `body` field, with its buttons and a preview. */
export function Editor(props: Props): ReactNode {
  const {
    label,
    hidesLabel,
    initial = '',
    draftKey,
    mentionsUrl,
    takesImages,
    required,
    fields,
    children,
    after,
    ...attributes
  } = props;
  const { preview } = use(FormContext);
  const control = useControl({ name: 'body' }, initial);
  return (
    <>
      <div className="field">
        <label htmlFor={control.id} className={hidesLabel ? 'unseen' : undefined}>
          {label}
        </label>
        <textarea
          {...attributes}
          {...control}
          required={required && !takesImages}
          dir="auto"
          placeholder={hidesLabel ? `${label}…` : undefined}
          data-editor
          data-draft={draftKey}
          data-mentions={mentionsUrl}
        />
      </div>
      {takesImages && <ImageFields />}
      {fields}
      <div className="buttons">
        {children}
        <button name="preview" value="1" className="plain">
          {t('Preview', { $context: 'verb' })}
        </button>
        {after}
        {mentionsUrl && (
          <small>
            {/* In a tab of its own, so that the text stays. */}
            <a href={paths.formatting()} target="_blank" data-help>
              {t('Markdown help')}
            </a>
          </small>
        )}
      </div>
      <div aria-live="polite" data-preview>
        <Preview preview={preview} />
      </div>
    </>
  );
}

function ImageFields(): ReactNode {
  const { error } = use(FormContext);
  return (
    <details className="attach" open={error?.field === 'image' || error?.field === 'description'}>
      <summary>{t('Add an image')}</summary>
      <div className="side-by-side">
        <Input
          type="file"
          name="image"
          label={t('Image')}
          hint={imageHint()}
          accept={IMAGE_TYPES}
          data-upload={paths.imageUpload()}
        />
        <Input
          name="description"
          label={t('Description')}
          hint={t('For those who cannot see it.')}
          maxLength={DESCRIPTION_LENGTH}
        />
      </div>
    </details>
  );
}
