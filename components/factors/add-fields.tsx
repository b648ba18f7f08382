import type { ReactNode } from 'react';
import { loadOwnAccount } from '@/lib/auth/own-account';
import type { Viewer } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { KeepTokensField } from '../account/credential-fields';
import { OwnerConfirmation } from '../account/owner-confirmation';

/** The last fields and the buttons of every form that adds a factor. */
export async function AddFields({
  viewer,
  isFirst,
  label,
}: {
  viewer: Viewer;
  isFirst: boolean;
  label: string;
}): Promise<ReactNode> {
  return (
    <>
      <OwnerConfirmation viewer={viewer} />
      {isFirst && (await loadOwnAccount(viewer)).hasApiTokens && <KeepTokensField />}
      <div className="buttons">
        <button>{label}</button>
        <a href={paths.accountFactors()}>{t('Cancel')}</a>
      </div>
    </>
  );
}

/** Replaces the form's fields once the factor has been added. */
export function BackToFactors(): ReactNode {
  return (
    <p className="buttons">
      <a className="button" href={paths.accountFactors()}>
        {t('Go on to your second factors')}
      </a>
    </p>
  );
}
