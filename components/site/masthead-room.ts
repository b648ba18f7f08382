// How much of the masthead fits on a wide screen's one line. The server cannot measure text, so it estimates, in pixels.
// If it guesses low, the site's name is cut short.
import { isModerator, type Actor } from '@/lib/accounts/viewer';
import type { SiteLink } from '@/lib/site/links';
import type { Settings } from '@/lib/site/settings';

const LINE = 780;
const LOGO_HEIGHT = 32;
const WIDTHS = { search: 65, signIn: 65, signUp: 70, inbox: 80, admin: 85, account: 200, menu: 35, gap: 18 };
const PER_CHARACTER = { name: 10.5, link: 7.2 };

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
  const logoWidth = logo ? (logo.width / logo.height) * LOGO_HEIGHT + WIDTHS.gap : 0;
  const brand = logoWidth + (isWordmark(logo) ? 0 : siteName.length * PER_CHARACTER.name);
  const fixed = WIDTHS.search + (viewer ? WIDTHS.inbox : WIDTHS.signIn) + (isModerator(viewer) ? WIDTHS.admin : 0);
  function fitting(beside: number): number {
    let left = LINE - brand - fixed - beside;
    return links.filter(({ label }) => (left -= label.length * PER_CHARACTER.link + WIDTHS.gap) >= 0).length;
  }
  const needsMenu = fitting(viewer ? WIDTHS.account : WIDTHS.signUp) < links.length;
  return { needsMenu, linksInLine: needsMenu ? fitting(WIDTHS.menu) : links.length };
}
