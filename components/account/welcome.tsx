// What sign-up and a password reset say when they are done. They can lead to any page, so the layout shows it.
import type { ReactNode } from 'react';
import { loadOwnAccount } from '@/lib/accounts/own-account';
import { t } from '@/lib/language/translate';
import { currentRequest } from '@/lib/request';
import { withParameters } from '@/lib/url';
import { currentViewer } from './viewer';

export type Occasion = 'sign-up' | 'reset';

export function withWelcome(path: string, welcome: Occasion): string {
  return withParameters(path, { welcome });
}

export async function Welcome(): Promise<ReactNode> {
  const occasion = /[?&]welcome=(sign-up|reset)(&|$)/.exec(currentRequest().url)?.[1];
  const viewer = occasion && (await currentViewer());
  if (!viewer) return null;
  const { email, isVerified } = await loadOwnAccount(viewer);
  if (occasion === 'sign-up' && (isVerified || !email)) return null;
  return (
    <p id="welcome" className="notice" role="status">
      {occasion === 'reset'
        ? t('Your new password is set, and you are signed in.')
        : t(
            'Your account is ready. We have sent a mail to {email}. Open its link to verify the address, and to hear of replies.',
            { email: email ?? '' },
          )}
    </p>
  );
}
