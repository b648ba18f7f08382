import type { ReactNode } from 'react';
import type { Actor } from '@/lib/accounts/viewer';
import { paths } from '@/lib/paths';
import { Form } from '../ui/form';
import { eraseFromFrameAction, signOutOfFrameAction } from './actions';
import { frameViewer } from './frame-session';

const COOKIE_REFUSED = 'Your browser does not let this page keep you signed in. Open the comments on their own page.';

/** A frame has no masthead, so this line says who is signed in. browser/frame-session.ts reads its attributes. */
export async function FrameAccount({ viewer }: { viewer: Actor }): Promise<ReactNode> {
  const kind = (await frameViewer())?.kind;
  const isStranger = !viewer || viewer.kind === 'guest';
  return (
    <div
      id="account"
      className="meta"
      data-session={paths.embedSession()}
      data-kind={kind}
      data-refused={COOKIE_REFUSED}
    >
      {viewer && (
        <span>
          {viewer.kind === 'guest' ? 'Writing as the guest' : 'Signed in as'} <bdi className="u">{viewer.name}</bdi>
        </span>
      )}
      {isStranger && (
        <a href={paths.embedSignIn()} data-sign-in="">
          {viewer ? 'Sign in or sign up' : 'Sign in'}
        </a>
      )}
      {(kind === 'guest' || viewer?.kind === 'member') && (
        <Form action={signOutOfFrameAction}>
          <button className="link">Sign out</button>
        </Form>
      )}
      {kind && kind !== 'member' && (
        <details>
          <summary>Erase my data</summary>
          <Form action={eraseFromFrameAction}>
            <p>Your name, your email address and all your comments are erased at once, and cannot be brought back.</p>
            <button className="danger">Erase for good</button>
          </Form>
        </details>
      )}
    </div>
  );
}
