import type { ReactNode } from 'react';
import type { Actor } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { Form } from '../form/form';
import { rich } from '../ui/rich';
import { eraseFromFrameAction, signOutOfFrameAction } from './actions';
import { frameViewer } from './frame-session';

/** A frame has no masthead, so this line says who is signed in. browser/frame-session.ts reads its attributes. */
export async function FrameAccount({ viewer }: { viewer: Actor }): Promise<ReactNode> {
  const kind = (await frameViewer())?.kind;
  const isStranger = !viewer || viewer.kind === 'guest';
  const name = <bdi className="u">{viewer?.name}</bdi>;
  return (
    <div
      id="account"
      className="meta"
      data-session={paths.embedSession()}
      data-kind={kind}
      data-refused={t('Your browser does not let this page keep you signed in. Open the comments on their own page.')}
    >
      {viewer && (
        <span>
          {viewer.kind === 'guest'
            ? rich('Writing as the guest {name}', { name })
            : rich('Signed in as {name}', { name })}
        </span>
      )}
      {isStranger && (
        <a href={paths.embedSignIn()} data-sign-in="">
          {viewer ? t('Sign in or sign up') : t('Sign in')}
        </a>
      )}
      {(kind === 'guest' || viewer?.kind === 'member') && (
        <Form action={signOutOfFrameAction}>
          <button className="link">{t('Sign out')}</button>
        </Form>
      )}
      {kind && kind !== 'member' && (
        <details>
          <summary>{t('Erase my data')}</summary>
          <Form action={eraseFromFrameAction}>
            <p>
              {t('Your name, your email address and all your comments are erased at once, and cannot be brought back.')}
            </p>
            <button className="danger">{t('Erase for good')}</button>
          </Form>
        </details>
      )}
    </div>
  );
}
