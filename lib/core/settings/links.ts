// The owner's links in the masthead and the footer. Each is stored as the line that was typed.
import { typedWebUrl } from '../urls/url-key';
import { shownHref } from '../urls/stored-links';
import { pathOnHost } from '../urls/url';

export interface SiteLink {
  label: string;
  href: string;
}

const MAX_LENGTH = { line: 400, label: 40 };

/** Parses "Label URL", with an optional separator, or a Markdown link. Returns undefined for anything else. */
export function parseLink(line: string): SiteLink | undefined {
  if (line.length > MAX_LENGTH.line) return undefined;
  const [, label = '', target = ''] =
    /^\[(.+)\]\((\S+)\)$/.exec(line) ?? /^(.+?)(?:\s*\|\s*|[:,=]?\s+(?:[-–=]\s+)?)(\S+)$/.exec(line) ?? [];
  const href =
    typedWebUrl(target) ?? (/^mailto:[^@]+@[^@]+$/.test(target) ? target : shownHref(pathOnHost(target) ?? ''));
  return href && label.length <= MAX_LENGTH.label ? { label, href } : undefined;
}

export function parseLinks(lines: string[]): SiteLink[] {
  return lines.flatMap((line) => parseLink(line) ?? []);
}
