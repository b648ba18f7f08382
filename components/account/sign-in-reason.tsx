import type { ReactNode } from 'react';
import { loadUnsentText } from '@/lib/comments/unsent-text';
import { isGuest } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { shortened } from '@/lib/text/html/plain-text';
import { paths } from '@/lib/core/urls/paths';
import { localPath } from '@/lib/core/urls/url';
import { currentViewer } from './viewer';

const QUOTED_LENGTH = 160;

/** The kind of page that shows the reason. */
export type SignInStep = 'sign-in' | 'sign-up' | 'reset';

const FOR_UNSENT_TEXT: Record<SignInStep, () => string> = {
  'sign-in': () => t('Sign in to post your comment. Your text is kept:'),
  'sign-up': () => t('Sign up to post your comment. Your text is kept:'),
  reset: () => t('Set a new password to post your comment. Your text is kept:'),
};

const FOR_FRAME: Record<SignInStep, () => string> = {
  'sign-in': () => t('Sign in to comment and vote under the article.'),
  'sign-up': () => t('Sign up to comment and vote under the article.'),
  reset: () => t('Set a new password to comment and vote under the article.'),
};

function parameterOf(path: string, name: string): string {
  return new URL(path, 'http://local.invalid').searchParams.get(name) ?? '';
}

/** Explains why the visitor is asked to sign in before going on to `next`. */
export async function SignInReason({ next, step }: { next: string; step: SignInStep }): Promise<ReactNode> {
  const isForFrame = paths.embedSignIn.matches(next);
  const text = await loadUnsentText(parameterOf(isForFrame ? localPath(parameterOf(next, 'next')) : next, 'kept'));
  const guestNote =
    isGuest(await currentViewer()) && t('A new account takes over the comments that you wrote as a guest.');
  if (text === undefined && !isForFrame && !guestNote) return null;
  return (
    <div className="aside">
      <p>{text !== undefined ? FOR_UNSENT_TEXT[step]() : isForFrame && FOR_FRAME[step]()}</p>
      {text !== undefined && (
        <p className="quiet" dir="auto">
          {t('“{quotation}”', { quotation: shortened(text, QUOTED_LENGTH) })}
        </p>
      )}
      {guestNote && <p>{guestNote}</p>}
    </div>
  );
}
