// The owner's stylesheet and icon. Their URLs change with their contents, so browsers can cache them.
import { createHash } from 'node:crypto';
import { reader } from '@/db/engine/connection';
import { findPicture, readImageData } from '@/db/queries/site/images';
import { toPng } from '../images/encode';
import { paths, SIGN_IN_PAGES } from '../core/urls/paths';
import { BUSY_RETRY_SECONDS } from '../core/runtime/limiter';
import { loadSettings, type Settings } from '../core/settings/settings';
import { attempt, type Result } from '../core/use-case';

export interface SiteFile {
  status: number;
  headers: Record<string, string>;
  body: Buffer;
}

const versionOf = (text: string): string => createHash('sha1').update(text).digest('base64url').slice(0, 10);

/** On these pages, custom CSS could hide the form that edits it, or disguise a form that takes a password. */
const WITHOUT_CUSTOM_CSS = [
  ...[paths.admin, paths.adminSection, paths.account, paths.accountSection, paths.embedSignIn],
  ...SIGN_IN_PAGES,
];

/** The stylesheet for the page at `url`, if it has one. */
export function customCssPath({ customCss }: Settings, url: string): string | undefined {
  if (!customCss || WITHOUT_CUSTOM_CSS.some(({ matches }) => matches(url))) return undefined;
  return paths.customCss({ v: versionOf(customCss) });
}

export function iconPath({ icon }: Settings): string {
  return icon ? paths.ownIcon({ v: versionOf(icon.name) }) : paths.icon();
}

function fileResponse(type: string, body: Buffer, isLatestUrl: boolean): SiteFile {
  const cacheControl = isLatestUrl ? 'public, max-age=31536000, immutable' : 'no-cache';
  return { status: 200, headers: { 'content-type': type, 'cache-control': cacheControl }, body };
}

export async function customCssResponse(url: string): Promise<SiteFile> {
  const settings = await loadSettings();
  return fileResponse('text/css; charset=utf-8', Buffer.from(settings.customCss), url === customCssPath(settings, url));
}

let cachedIcon: { name: string; png: Promise<Result<Buffer>> } | undefined;

/** Serves the icon as PNG, because not every browser accepts WebP there. Returns undefined if none was uploaded. */
export async function iconResponse(url: string): Promise<SiteFile | undefined> {
  const settings = await loadSettings();
  const icon = settings.icon && (await findPicture(reader(), settings.icon.name));
  if (!icon) return undefined;
  if (cachedIcon?.name !== icon.name) {
    const webp = await readImageData(reader(), icon.id);
    if (!webp) return undefined;
    cachedIcon = { name: icon.name, png: attempt(() => toPng(webp)) };
  }
  const png = await cachedIcon.png;
  if (png.ok) return fileResponse('image/png', png.value, url === iconPath(settings));
  // The converter was too busy, or it crashed. The next request tries again.
  cachedIcon = undefined;
  const headers = { 'content-type': 'text/plain; charset=utf-8', 'retry-after': String(BUSY_RETRY_SECONDS) };
  return { status: 503, headers, body: Buffer.from(png.message) };
}
