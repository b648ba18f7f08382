import type { ReactNode } from 'react';
import { paths } from '@/lib/paths';
import type { FileField } from '@/lib/request';
import { Choice, Input } from './fields';
import { IMAGE_HINT, IMAGE_TYPES } from './image-types';

interface Props {
  name: FileField;
  label: string;
  hint?: string;
  /** The name of the picture that is there now. */
  current?: string | null;
  /** Without this, the picture can only be removed. */
  takesUpload?: boolean;
}

/** For an avatar, a logo or an icon. `takePicture` reads it. */
export function PictureField({ name, label, hint = '', current, takesUpload = true }: Props): ReactNode {
  return (
    <>
      {takesUpload && (
        <Input type="file" name={name} label={label} hint={`${hint} ${IMAGE_HINT}`} accept={IMAGE_TYPES} />
      )}
      {current && (
        <div className="buttons">
          <img className="picture" src={paths.image(current)} alt={`The present ${label.toLowerCase()}`} />
          <Choice name={`remove-${name}`}>Remove the {label.toLowerCase()}</Choice>
        </div>
      )}
    </>
  );
}
