'use client';

import { use, type ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import { MAX_DESCRIPTION_LENGTH } from '@/lib/core/limits';
import { paths } from '@/lib/core/urls/paths';
import { Input, useControl } from './fields';
import { FormContext } from './form';
import { Preview } from './form-answer';
import { IMAGE_TYPES, imageHint } from './image-types';

interface Props {
  label: string;
  hidesLabel?: boolean;
  initial?: string;
  /** The key under which the script stores a draft until the form is sent. */
  draftKey?: string;
  rows: number;
  /** The URL that suggests names after an @. Left out if the text is not Markdown. */
  mentionsUrl?: string;
  /** Left out if the viewer cannot upload. `held` if their texts with images wait for a moderator. */
  images?: 'shown' | 'held';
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
  const { label, hidesLabel, initial = '', draftKey, rows, mentionsUrl, images, autoFocus, required } = props;
  const { preview } = use(FormContext);
  const control = useControl({ name: 'body' }, initial);
  return (
    <>
      {draftKey && (
        <p className="quiet" hidden data-restored>
          {t('This is your unsent draft.')}{' '}
          <button type="reset" className="link">
            {t('Discard it')}
          </button>
        </p>
      )}
      <div className="field">
        <label htmlFor={control.id} className={hidesLabel ? 'unseen' : undefined}>
          {label}
        </label>
        <textarea
          rows={rows}
          {...control}
          required={required && !images}
          autoFocus={autoFocus && !preview}
          dir="auto"
          placeholder={hidesLabel ? `${label}…` : undefined}
          data-editor
          data-draft={draftKey}
          data-mentions={mentionsUrl}
        />
      </div>
      {images && <ImageFields areHeld={images === 'held'} />}
      {props.fields}
      <div className="buttons">
        {props.children}
        <button name="preview" value="1" className="plain">
          {t('Preview', { $context: 'verb' })}
        </button>
        {props.after}
        {mentionsUrl && (
          <small>
            {/* A new tab, so that the typed text is not lost. */}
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

function ImageFields({ areHeld }: { areHeld: boolean }): ReactNode {
  const { error } = use(FormContext);
  return (
    <details className="attach" open={error?.field === 'image' || error?.field === 'description'}>
      <summary>{t('Add an image')}</summary>
      {areHeld && (
        <p className="quiet">
          {t('Because you are new here, a text with an image waits for a moderator before others see it.')}
        </p>
      )}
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
          maxLength={MAX_DESCRIPTION_LENGTH}
        />
      </div>
    </details>
  );
}
