import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import type { FileField } from '@/lib/core/request';
import { Choice, Input } from './fields';
import { IMAGE_TYPES, imageHint } from './image-types';

interface Props {
  name: FileField;
  label: string;
  hint?: string;
  /** The name of the current picture. */
  current?: string | null;
  /** Without this, the picture can only be removed. */
  takesUpload?: boolean;
}

const LABELS: Record<FileField, () => { alt: string; remove: string }> = {
  image: () => ({ alt: t('The present picture'), remove: t('Remove the picture') }),
  logo: () => ({ alt: t('The present logo'), remove: t('Remove the logo') }),
  icon: () => ({ alt: t('The present icon'), remove: t('Remove the icon') }),
};

/** For an avatar, a logo or an icon. `takePicture` reads it. */
export function PictureField({ name, label, hint = '', current, takesUpload = true }: Props): ReactNode {
  const { alt, remove } = LABELS[name]();
  return (
    <>
      {takesUpload && (
        <Input type="file" name={name} label={label} hint={`${hint} ${imageHint()}`} accept={IMAGE_TYPES} />
      )}
      {current && (
        <div className="buttons">
          <img className="picture" src={paths.image(current)} alt={alt} />
          <Choice name={`remove-${name}`}>{remove}</Choice>
        </div>
      )}
    </>
  );
}
