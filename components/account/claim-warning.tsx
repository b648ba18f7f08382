import type { ReactNode } from 'react';
import { wouldClaim, type ProvingLink } from '@/lib/auth/claim';
import { t } from '@/lib/core/language/translate';
import { currentViewer } from './viewer';

/** Warns that using a mailed link will revoke the account's credentials, and says how to keep them. */
export async function ClaimWarning({ purpose, token }: { purpose: ProvingLink; token: string }): Promise<ReactNode> {
  if (!(await wouldClaim(purpose, token, await currentViewer()))) return null;
  return (
    <p className="aside">
      {t(
        'This account’s email address is not verified yet. Going on ends any password, sessions, second factors, linked providers and API tokens that it has. If you added those yourself and want to keep them, sign in first, and then open this link again in the same browser.',
      )}
    </p>
  );
}
