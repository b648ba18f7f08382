import type { ReactNode } from 'react';
import { isGuest, isModerator, type Viewer } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { noteOpened } from '@/lib/accounts/inbox';
import { paths, searchParamsOf, SIGN_IN_PAGES } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';
import { parseLinks } from '@/lib/core/settings/links';
import { signOutAction } from '../account/actions';
import { currentViewer } from '../account/viewer';
import { Name } from '../ui/author';
import { Form } from '../form/form';
import { Menu } from '../ui/menu';
import { badgesOf } from './badges';
import { isWordmark, mastheadLabels, roomFor } from './masthead-room';
import { OwnerLinks } from './owner-links';
import { siteSettings } from './settings';

/** On a sign-in page, the sign-in and sign-up links pass on the page's `next` parameter instead of its own URL. */
function returnUrl(url: string): string | undefined {
  if (SIGN_IN_PAGES.some(({ matches }) => matches(url))) return searchParamsOf(url).get('next') ?? undefined;
  return url === paths.home() ? undefined : url;
}

/** One line at any width. What a narrow screen has no room for is in a menu. */
export async function Masthead(): Promise<ReactNode> {
  const [viewer, settings] = [await currentViewer(), await siteSettings()];
  const { siteName, signUp, logo, mastheadLinks } = settings;
  const [next, links] = [returnUrl(currentRequest().url), parseLinks(mastheadLinks)];
  const { linksInLine, needsMenu } = roomFor(links, viewer, settings);
  const labels = mastheadLabels();
  const firstLinks = (
    <span className="own">
      <OwnerLinks links={links.slice(0, linksInLine)} />
    </span>
  );
  const signUpLink = signUp === 'open' && <a href={paths.signUp({ next })}>{labels.signUp}</a>;
  return (
    <header className={needsMenu ? 'masthead' : 'masthead roomy'}>
      <a className="skip" href="#main">
        {t('Skip to content')}
      </a>
      <a className="brand" href={paths.home()}>
        {logo && (
          <img src={paths.image(logo.name)} width={logo.width} height={logo.height} className={logo.tone} alt="" />
        )}
        <bdi className={isWordmark(logo) ? 'unseen' : undefined}>{siteName}</bdi>
      </a>
      <nav aria-label={t('Site', { $context: 'name of the main navigation' })}>
        {firstLinks}
        <a href={paths.search()} className={isModerator(viewer) ? 'find wide-only' : 'find'}>
          <span>{labels.search}</span>
        </a>
        {viewer ? <NoticeLinks viewer={viewer} /> : <a href={paths.login({ next })}>{labels.signIn}</a>}
        {viewer || links.length > 0 ? (
          <Menu id="site-menu" label={t('Menu')}>
            {firstLinks}
            <OwnerLinks links={links.slice(linksInLine)} />
            {/* With “Admin” in it too, a phone's line has no room for this. */}
            {isModerator(viewer) && (
              <a href={paths.search()} className="narrow-only">
                {labels.search}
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

async function NoticeLinks({ viewer }: { viewer: Viewer }): Promise<ReactNode> {
  // Opening a comment or a post marks its notice as read. Doing that here keeps the badge on the same page up to date.
  const [commentId, postId] = [paths.comment, paths.post].map(({ idIn }) => idIn(currentRequest().url));
  if (commentId) await noteOpened(viewer, { commentId });
  if (postId) await noteOpened(viewer, { postId });
  const { unread, waiting } = await badgesOf(viewer);
  const labels = mastheadLabels();
  return (
    <>
      <a href={paths.inbox()}>
        {labels.inbox} <span data-slot="unread">{unread}</span>
      </a>
      {isModerator(viewer) && (
        <a href={paths.admin()}>
          {labels.admin} <span data-slot="waiting">{waiting}</span>
        </a>
      )}
    </>
  );
}

function AccountLinks({ viewer }: { viewer: Viewer }): ReactNode {
  const { url } = currentRequest();
  const labels = mastheadLabels();
  const isPublicPage = [paths.post, paths.comment, paths.member, paths.search, paths.tag, paths.about].some(
    ({ matches }) => matches(url),
  );
  return (
    <>
      <Name person={viewer} href={paths.account()} />
      {viewer.kind === 'member' && (
        <a href={paths.saved()} className="rare">
          {t('Saved', { $context: 'link to saved comments' })}
        </a>
      )}
      {isGuest(viewer) && <a href={paths.login({ next: returnUrl(url) })}>{labels.signIn}</a>}
      <Form action={signOutAction}>
        <input type="hidden" name="next" value={isPublicPage ? url : paths.home()} />
        <button className="link">{labels.signOut}</button>
      </Form>
    </>
  );
}
