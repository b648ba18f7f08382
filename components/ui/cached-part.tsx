'use client';

// Forms and toolbars take a quarter of a thread page's time, and most readers of the page get the same ones. A part is
// a client component, so it cannot see who is asking, and its props and these contexts are all that it depends on.
import { createContext, createElement, use, useId, type FunctionComponent, type ReactNode } from 'react';
import { currentLanguage } from '@/lib/core/language/translate';
import { pageParts } from '@/lib/core/page-parts';

interface Page {
  /** The reader's place in a thread, which forms add to the URL that they post to. */
  place?: string;
  /** False if a form on the page may have a result to show. */
  cachesParts?: boolean;
}

export const PageContext = createContext<Page>({});

export function PageProvider({ children, ...page }: Page & { children: ReactNode }): ReactNode {
  return <PageContext value={page}>{children}</PageContext>;
}

/**
 * Returns the component with its HTML cached. Its props must be JSON, apart from server actions that never vary, and
 * parts must not be nested. The prop `own` is left out of the key: `personalise` puts it into the cached HTML.
 */
export function cachedPart<Props extends object>(
  name: string,
  component: FunctionComponent<Props>,
  personalise?: (html: string, props: Props) => string,
): FunctionComponent<Props> {
  return function CachedPart(props) {
    const { place, cachesParts } = use(PageContext);
    // The ids inside a part depend on where it is in the page.
    const key = JSON.stringify([
      name,
      useId(),
      currentLanguage(),
      place,
      personalise ? { ...props, own: null } : props,
    ]);
    const html = cachesParts ? pageParts.get(key) : undefined;
    // server/next/document.ts removes this element, and caches what is in one that has a key.
    return html === undefined
      ? createElement('page-part', { 'data-key': cachesParts ? key : undefined }, createElement(component, props))
      : createElement('page-part', { dangerouslySetInnerHTML: { __html: personalise?.(html, props) ?? html } });
  };
}
