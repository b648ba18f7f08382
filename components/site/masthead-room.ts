// How much of the masthead fits on a wide screen's one line. The server cannot measure text, so it estimates, in pixels.
// If it guesses low, the site's name is cut short.
import { isModerator, type Actor } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import type { SiteLink } from '@/lib/core/settings/links';
import type { Settings } from '@/lib/core/settings/settings';

const LINE = 780;
const LOGO_HEIGHT = 32;
const WIDTHS = { menu: 35, gap: 18 };
/** What each item takes beside its label: a gap, and also a badge, or before “Sign out” the member's name. */
const BESIDE_LABEL = { search: 22, signIn: 15, signUp: 20, inbox: 44, admin: 49, signOut: 142 };
const PER_CHARACTER = { name: 10.5, link: 7.2 };
/** Chinese, Japanese and Korean characters, which are about twice as wide as Latin ones. */
const WIDE = /[\u3000-\u9fff\uac00-\ud7a3\uff01-\uff60]/g;

type Item = keyof typeof BESIDE_LABEL;

export function mastheadLabels(): Record<Item, string> {
  return {
    search: t('Search', { $context: 'link in the masthead' }),
    signIn: t('Sign in', { $context: 'link in the masthead' }),
    signUp: t('Sign up', { $context: 'link in the masthead' }),
    inbox: t('Inbox', { $context: 'link in the masthead' }),
    admin: t('Admin', { $context: 'link in the masthead, to the pages for moderators' }),
    signOut: t('Sign out', { $context: 'link in the masthead' }),
  };
}

function widthOf(text: string, kind: keyof typeof PER_CHARACTER): number {
  return (text.length + (text.match(WIDE)?.length ?? 0)) * PER_CHARACTER[kind];
}

/** A logo this wide is taken to spell the site's name, which then need not stand beside it. */
export function isWordmark(logo: Settings['logo']): boolean {
  return logo !== null && logo.width > 2.5 * logo.height;
}

/** If everything fits, no menu is needed. Otherwise the account goes into one, and so do the last links if they must. */
export function roomFor(
  links: SiteLink[],
  viewer: Actor,
  { siteName, logo }: Settings,
): { linksInLine: number; needsMenu: boolean } {
  const labels = mastheadLabels();
  const room = (item: Item): number => widthOf(labels[item], 'link') + BESIDE_LABEL[item];
  const logoWidth = logo ? (logo.width / logo.height) * LOGO_HEIGHT + WIDTHS.gap : 0;
  const brand = logoWidth + (isWordmark(logo) ? 0 : widthOf(siteName, 'name'));
  const fixed = room('search') + room(viewer ? 'inbox' : 'signIn') + (isModerator(viewer) ? room('admin') : 0);
  function fitting(beside: number): number {
    let left = LINE - brand - fixed - beside;
    return links.filter(({ label }) => (left -= widthOf(label, 'link') + WIDTHS.gap) >= 0).length;
  }
  const needsMenu = fitting(room(viewer ? 'signOut' : 'signUp')) < links.length;
  return { needsMenu, linksInLine: needsMenu ? fitting(WIDTHS.menu) : links.length };
}
