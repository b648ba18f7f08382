// The message after a sign-up, a password reset or an account claim. These can lead to any page, so the layout shows
// it.
import type { ReactNode } from 'react';
import { claimMessage } from '@/lib/auth/claim';
import { loadOwnAccount } from '@/lib/auth/own-account';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';
import { withParameters } from '@/lib/core/urls/url';
import { currentViewer } from './viewer';

export type Occasion = 'sign-up' | 'reset' | 'claim';

export function withWelcome(path: string, welcome: Occasion): string {
  return withParameters(path, { welcome });
}

export async function Welcome(): Promise<ReactNode> {
  const occasion = /[?&]welcome=(sign-up|reset|claim)(&|$)/.exec(currentRequest().url)?.[1];
  const viewer = occasion && (await currentViewer());
  if (!viewer) return null;
  const { email, isVerified, hasPassword } = await loadOwnAccount(viewer);
  if (occasion === 'sign-up' ? isVerified || !email : occasion === 'claim' && !isVerified) return null;
  const passwordIsSet = t('Your new password is set, and you are signed in.');
  return (
    <p id="welcome" className="notice" role="status">
      {occasion === 'sign-up' &&
        t(
          'Your account is ready. We have sent a mail to {email}. Open its link to verify the address, and to hear of replies.',
          { email: email ?? '' },
        )}
      {occasion === 'reset' && passwordIsSet}
      {occasion === 'claim' && (
        <>
          {claimMessage()} {hasPassword ? passwordIsSet : <a href={paths.account()}>{t('Set a password')}</a>}
        </>
      )}
    </p>
  );
}
