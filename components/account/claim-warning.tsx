import type { ReactNode } from 'react';
import { wouldClaim, type ProvingLink } from '@/lib/auth/claim';
import { t } from '@/lib/core/language/translate';
import { currentViewer } from './viewer';

/** Says what a mailed link is about to end, and how an honest owner can keep it. */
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
