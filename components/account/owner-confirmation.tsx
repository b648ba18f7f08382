import type { ReactNode } from 'react';
import { needsFreshSignIn, signInAgain } from '@/lib/auth/confirm';
import { loadOwnAccount } from '@/lib/auth/own-account';
import type { Viewer } from '@/lib/access/viewer';
import { CurrentPasswordField } from './credential-fields';

/** The password field for `confirmOwner`, or a request to sign in again if the member has no password. */
export async function OwnerConfirmation({ viewer, hint }: { viewer: Viewer; hint?: string }): Promise<ReactNode> {
  if ((await loadOwnAccount(viewer)).hasPassword) return <CurrentPasswordField hint={hint} />;
  return needsFreshSignIn(viewer) && <p className="aside">{signInAgain()}</p>;
}
