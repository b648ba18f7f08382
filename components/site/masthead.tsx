import type { ReactNode } from 'react';
import { isGuest, isModerator, type Viewer } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { markOpenedAsRead } from '@/lib/accounts/inbox';
import { paths, searchParamsOf, SIGN_IN_PAGES } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';
import { parseLinks } from '@/lib/core/settings/links';
import { signOutAction } from '../account/actions';
import { currentViewer } from '../account/viewer';
import { Name } from '../ui/author';
import { ButtonForm } from '../form/button-form';
import { Menu } from '../ui/menu';
import { badgesOf } from './badges';
import { OwnerLinks } from './owner-links';
import { siteSettings } from './settings';

/** On a sign-in page, the sign-in and sign-up links pass on the page's `next` parameter instead of its own URL. */
function returnUrl(url: string): string | undefined {
  if (SIGN_IN_PAGES.some(({ matches }) => matches(url))) return searchParamsOf(url).get('next') ?? undefined;
  return url === paths.home() ? undefined : url;
}

/** A logo this wide is assumed to spell the site's name, so the name is hidden. */
const WORDMARK_RATIO = 2.5;

/** Always one line. masthead.css decides which links are in the line and which are in a menu. */
export async function Masthead(): Promise<ReactNode> {
  const [viewer, settings] = [await currentViewer(), await siteSettings()];
  const { siteName, signUp, logo, mastheadLinks } = settings;
  const [next, links] = [returnUrl(currentRequest().url), parseLinks(mastheadLinks)];
  const isWordmark = logo !== null && logo.width > WORDMARK_RATIO * logo.height;
  const ownerLinks = links.length > 0 && <OwnerLinks links={links} />;
  const search = t('Search', { $context: 'link in the masthead' });
  const signUpLink = signUp === 'open' && (
    <a href={paths.signUp({ next })}>{t('Sign up', { $context: 'link in the masthead' })}</a>
  );
  return (
    <header className="masthead">
      <a className="skip" href="#main">
        {t('Skip to content')}
      </a>
      <a className="brand" href={paths.home()}>
        {logo && (
          <img src={paths.image(logo.name)} width={logo.width} height={logo.height} className={logo.tone} alt="" />
        )}
        <bdi className={isWordmark ? 'unseen' : undefined}>{siteName}</bdi>
      </a>
      <nav className="site-nav" aria-label={t('Site', { $context: 'name of the main navigation' })}>
        {ownerLinks && (
          <div className="owner-links">
            <div>
              {ownerLinks}
              <div className="overflow">
                <Menu id="more-links" label={t('Menu')}>
                  {ownerLinks}
                </Menu>
              </div>
            </div>
          </div>
        )}
        <a href={paths.search()} className={isModerator(viewer) ? 'find wide-only' : 'find'}>
          <span>{search}</span>
        </a>
        {viewer ? <NoticeLinks viewer={viewer} /> : <SignInLink />}
        {viewer || ownerLinks ? (
          <Menu id="site-menu" label={t('Menu')}>
            {ownerLinks && <div className="menu-only">{ownerLinks}</div>}
            {/* On a phone, “Admin” takes this link's place in the line. */}
            {isModerator(viewer) && (
              <a href={paths.search()} className="narrow-only">
                {search}
              </a>
            )}
            <hr />
            {viewer ? <AccountLinks viewer={viewer} /> : signUpLink}
          </Menu>
        ) : (
          signUpLink
        )}
      </nav>
    </header>
  );
}

function SignInLink(): ReactNode {
  return (
    <a href={paths.login({ next: returnUrl(currentRequest().url) })}>
      {t('Sign in', { $context: 'link in the masthead' })}
    </a>
  );
}

async function NoticeLinks({ viewer }: { viewer: Viewer }): Promise<ReactNode> {
  // Opening a comment or a post marks its notice as read. Doing that here keeps the badge on the same page up to date.
  const [commentId, postId] = [paths.comment, paths.post].map(({ idIn }) => idIn(currentRequest().url));
  if (commentId) await markOpenedAsRead(viewer, { commentId });
  if (postId) await markOpenedAsRead(viewer, { postId });
  const { unread, waiting } = await badgesOf(viewer);
  return (
    <>
      <a href={paths.inbox()}>
        {t('Inbox', { $context: 'link in the masthead' })} <span data-slot="unread">{unread}</span>
      </a>
      {isModerator(viewer) && (
        <a href={paths.admin()}>
          {t('Admin', { $context: 'link in the masthead, to the pages for moderators' })}{' '}
          <span data-slot="waiting">{waiting}</span>
        </a>
      )}
    </>
  );
}

function AccountLinks({ viewer }: { viewer: Viewer }): ReactNode {
  const { url } = currentRequest();
  const isPublicPage = [paths.post, paths.comment, paths.member, paths.search, paths.tag, paths.about].some(
    ({ matches }) => matches(url),
  );
  return (
    <>
      <Name person={viewer} href={paths.account()} />
      {viewer.kind === 'member' && (
        <a href={paths.saved()} className="menu-only">
          {t('Saved', { $context: 'link to saved comments' })}
        </a>
      )}
      {isGuest(viewer) && <SignInLink />}
      <ButtonForm
        action={signOutAction}
        values={{ next: isPublicPage ? url : paths.home() }}
        buttons={[{ label: t('Sign out', { $context: 'link in the masthead' }) }]}
      />
    </>
  );
}
