import { paths } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';

/** Whether this is the one page that other sites may frame. */
export function isEmbedPage(): boolean {
  return paths.embed.matches(currentRequest().url);
}

/** The theme of the page around the frame. */
export function embedTheme(): 'light' | 'dark' {
  return /[?&]theme=dark\b/.test(currentRequest().url) ? 'dark' : 'light';
}

export function allowFramingBy(origins: string[]): void {
  currentRequest().frameAncestors = origins;
}
