import type { ReactNode } from 'react';
import { isModerator, type Viewer } from '@/lib/accounts/viewer';
import { withQuery } from '@/lib/url';
import { badgeCount } from '@/lib/count';
import { countWaiting } from '@/lib/moderation/review';
import { unreadCount } from '@/lib/notices/inbox';
import { currentRequest } from '@/lib/request';
import { signOutAction } from '../account/actions';
import { currentViewer } from '../account/viewer';
import { Form } from '../ui/form';
import { siteSettings } from './settings';

export async function Masthead(): Promise<ReactNode> {
  const [viewer, { siteName, signUp }] = [await currentViewer(), await siteSettings()];
  const { url } = currentRequest();
  // On these pages, the place to come back to is the one that they were given.
  const [entrance, given] = /^\/(?:login|signup|setup|reset|forgot|verify)(\?.*)?$/.exec(url) ?? [];
  const next = entrance ? new URLSearchParams(given).get('next') : url !== '/' && url;
  const link = (path: string): string => withQuery(path, { next: next ?? undefined });
  return (
    <header className="masthead">
      <a className="skip" href="#main">
        Skip to content
      </a>
      <a className="brand" href="/" dir="auto">
        {siteName}
      </a>
      <nav aria-label="Site">
        <a href="/search">Search</a>
        {viewer ? (
          <MemberLinks viewer={viewer} />
        ) : (
          <>
            <a href={link('/login')}>Sign in</a>
            {signUp === 'open' && <a href={link('/signup')}>Sign up</a>}
          </>
        )}
      </nav>
    </header>
  );
}

async function MemberLinks({ viewer }: { viewer: Viewer }): Promise<ReactNode> {
  const { url } = currentRequest();
  const isPublicPage = /^\/(posts|comments|members)\/\d+(\?|$)|^\/search/.test(url);
  return (
    <>
      <a href="/inbox">
        Inbox <Badge number={await unreadCount(viewer)} meaning="unread" />
      </a>
      {isModerator(viewer) && (
        <a href="/admin">
          Admin <Badge number={await countWaiting(viewer)} meaning="waiting" />
        </a>
      )}
      <a href="/account" className="me" title="Your account" dir="auto">
        {viewer.name}
      </a>
      <Form action={signOutAction}>
        <input type="hidden" name="next" value={isPublicPage ? url : '/'} />
        <button className="link">Sign out</button>
      </Form>
    </>
  );
}

function Badge({ number, meaning }: { number: number; meaning: string }): ReactNode {
  if (number === 0) return null;
  return (
    <span className="badge">
      {badgeCount(number)}
      <span className="unseen"> {meaning}</span>
    </span>
  );
}
