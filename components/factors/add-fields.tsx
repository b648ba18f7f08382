import type { ReactNode } from 'react';
import { loadOwnAccount } from '@/lib/auth/own-account';
import type { Viewer } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { KeepTokensField } from '../account/credential-fields';
import { OwnerConfirmation } from '../account/owner-confirmation';
import { SubmitOrCancel } from '../form/submit-or-cancel';

interface Props {
  viewer: Viewer;
  isFirst: boolean;
  label: string;
}

/** The last fields and the buttons of every form that adds a factor. */
export async function AddFields({ viewer, isFirst, label }: Props): Promise<ReactNode> {
  return (
    <>
      <OwnerConfirmation viewer={viewer} />
      {isFirst && (await loadOwnAccount(viewer)).hasApiTokens && <KeepTokensField />}
      <SubmitOrCancel back={paths.accountFactors()}>{label}</SubmitOrCancel>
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
