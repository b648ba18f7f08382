import type { ComponentProps, ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import { BackLink } from '../thread/place';

/** A form's submit button, and a Cancel link to `back`. The other props are the button's. */
export function SubmitOrCancel({ back, ...button }: ComponentProps<'button'> & { back: string }): ReactNode {
  return (
    <div className="buttons">
      <button {...button} />
      <BackLink href={back}>{t('Cancel')}</BackLink>
    </div>
  );
}
