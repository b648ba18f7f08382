import type { ReactNode } from 'react';
import { isGuest, isModerator, type Viewer } from '@/lib/accounts/viewer';
import { noteOpened } from '@/lib/notices/inbox';
import { paths } from '@/lib/paths';
import { currentRequest } from '@/lib/request';
import { signOutAction } from '../account/actions';
import { currentViewer } from '../account/viewer';
import { Form } from '../ui/form';
import { badgesOf } from './badges';
import { siteSettings } from './settings';

/** On these pages, the sign-in and sign-up links pass on the page's `next` parameter instead of its own URL. */
const SIGN_IN_PAGES = [
  paths.login,
  paths.signUp,
  paths.setUp,
  paths.resetPassword,
  paths.forgotPassword,
  paths.verifyEmail,
];

function returnUrl(url: string): string | undefined {
  if (SIGN_IN_PAGES.some(({ matches }) => matches(url)))
    return new URLSearchParams(url.split('?')[1]).get('next') ?? undefined;
  return url === paths.home() ? undefined : url;
}

export async function Masthead(): Promise<ReactNode> {
  const [viewer, { siteName, signUp }] = [await currentViewer(), await siteSettings()];
  const next = returnUrl(currentRequest().url);
  return (
    <header className="masthead">
      <a className="skip" href="#main">
        Skip to content
      </a>
      <a className="brand" href={paths.home()} dir="auto">
        {siteName}
      </a>
      <nav aria-label="Site">
        <a href={paths.search()}>Search</a>
        {viewer ? (
          <MemberLinks viewer={viewer} />
        ) : (
          <>
            <a href={paths.login({ next })}>Sign in</a>
            {signUp === 'open' && <a href={paths.signUp({ next })}>Sign up</a>}
          </>
        )}
      </nav>
    </header>
  );
}

async function MemberLinks({ viewer }: { viewer: Viewer }): Promise<ReactNode> {
  const { url } = currentRequest();
  const isPublicPage =
    [paths.post, paths.comment, paths.member].some(({ idIn }) => idIn(url)) || paths.search.matches(url);
  // Opening a comment marks its notice as read. Doing that here keeps the badge on the same page up to date.
  const openedId = paths.comment.idIn(url);
  if (openedId) await noteOpened(viewer, openedId);
  const { unread, waiting } = await badgesOf(viewer);
  return (
    <>
      <a href={paths.inbox()}>
        Inbox <span data-slot="unread">{unread}</span>
      </a>
      {isModerator(viewer) && (
        <a href={paths.admin()}>
          Admin <span data-slot="waiting">{waiting}</span>
        </a>
      )}
      <a href={paths.account()} className="me" title="Your account" dir="auto">
        {viewer.name}
      </a>
      {isGuest(viewer) && <a href={paths.login({ next: returnUrl(url) })}>Sign in</a>}
      <Form action={signOutAction}>
        <input type="hidden" name="next" value={isPublicPage ? url : paths.home()} />
        <button className="link">Sign out</button>
      </Form>
    </>
  );
}
