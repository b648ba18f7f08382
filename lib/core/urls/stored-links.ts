// Texts store their links to the site without the base path, and are given it when they are shown. Any other path that
// someone has typed, such as /about, may mean a page beside the site, and is left alone.
import { basePath } from './base-path';
import { IMAGE_PATH } from './image-name';
import { paths } from './paths';

const NUMBERED = [paths.post, paths.comment, paths.member].map(({ pattern }) => pattern.replace(':param', '\\d+'));
const OWN_PATH = `(?=(?:${[...NUMBERED, IMAGE_PATH].join('|')})(?:[/?#"]|$))`;
const AT_START = new RegExp(`^${OWN_PATH}`);
/** In stored HTML, text has no `<`. */
const IN_HTML = new RegExp(`<(?:a href|img src)="${OWN_PATH}`, 'g');

export function shownHref(href: string): string {
  return AT_START.test(href) ? basePath() + href : href;
}

export function shownHtml(html: string): string {
  return basePath() ? html.replace(IN_HTML, (start) => start + basePath()) : html;
}
