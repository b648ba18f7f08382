import type { ReactNode } from 'react';
import { loadKeptText } from '@/lib/accounts/kept-text';
import { isGuest } from '@/lib/accounts/viewer';
import { shortened } from '@/lib/markdown/plain-text';
import { paths } from '@/lib/paths';
import { localPath } from '@/lib/url';
import { currentViewer } from './viewer';

const QUOTED_LENGTH = 160;

function parameterOf(path: string, name: string): string {
  return new URL(path, 'http://local.invalid').searchParams.get(name) ?? '';
}

/** Tells someone on their way to the page `next` what they are signing in for. `verb` is such as "Sign up". */
export async function SignInReason({ next, verb }: { next: string; verb: string }): Promise<ReactNode> {
  const isForFrame = paths.embedSignIn.matches(next);
  const text = await loadKeptText(parameterOf(isForFrame ? localPath(parameterOf(next, 'next')) : next, 'kept'));
  const guestNote =
    isGuest(await currentViewer()) && 'A new account takes over the comments that you wrote as a guest.';
  if (text === undefined && !isForFrame && !guestNote) return null;
  return (
    <div className="aside">
      <p>
        {text !== undefined
          ? `${verb} to post your comment. Your text is kept:`
          : isForFrame && `${verb} to comment and vote under the article.`}
      </p>
      {text !== undefined && (
        <p className="quiet" dir="auto">
          “{shortened(text, QUOTED_LENGTH)}”
        </p>
      )}
      {guestNote && <p>{guestNote}</p>}
    </div>
  );
}
