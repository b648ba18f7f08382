'use client';

import { useEffect } from 'react';

/** What a link that stays in the frame keeps of the frame's address. */
const KEPT = ['url', 'key', 'title', 'back'];

/** The frame's side of public/embed.js: size, theme, the part in view, and where links lead. It renders nothing. */
export function FrameBridge({ postId, back }: { postId?: number; back: string }): null {
  useEffect(() => {
    const listening = new AbortController();
    const root = document.documentElement;
    // Only listed sites can frame this page, and sizes are no secret.
    const tell = (message: object): void => parent.postMessage(message, '*');
    const report = (): void => tell({ height: Math.ceil(document.body.getBoundingClientRect().height) });
    const scrollTo = (id: string): void => {
      const element = document.getElementById(id);
      if (element) tell({ top: element.getBoundingClientRect().top });
    };
    const sizes = new ResizeObserver(report);
    sizes.observe(document.body);
    report();
    tell({ ready: true });
    const here = new URLSearchParams(location.search);
    scrollTo(here.get('at') ? `c${here.get('at')}` : location.hash.slice(1));

    function inFrame(url: URL): string {
      for (const name of KEPT) url.searchParams.set(name, here.get(name) ?? '');
      url.searchParams.set('theme', root.dataset.theme ?? '');
      return `/embed${url.search}${url.hash}`;
    }

    function route(event: MouseEvent): void {
      const link = (event.target as Element).closest('a');
      if (!link || event.defaultPrevented || link.target) return;
      if (link.getAttribute('href')?.startsWith('#')) return scrollTo(link.hash.slice(1));
      const url = new URL(link.href);
      const isOurs = url.origin === location.origin;
      if (isOurs && url.pathname === `/posts/${postId}` && url.search) return void (link.href = inFrame(url));
      // No other page of ours can be framed. Those that take a comment bring the reader back afterwards.
      if (isOurs && url.pathname.endsWith('/reply')) url.searchParams.set('back', back);
      link.href = url.href;
      link.target = '_top';
    }

    // How much of the frame is out of sight. Set on the root, it would restyle every comment at each scroll.
    const inView = new CSSStyleSheet();
    document.adoptedStyleSheets = [inView];

    function follow({ source, data }: MessageEvent): void {
      if (source !== parent) return;
      if (data?.theme) root.dataset.theme = data.theme === 'dark' ? 'dark' : 'light';
      else if (typeof data?.above === 'number') {
        const [above, below] = [data.above, data.below].map((pixels) => Math.max(0, pixels));
        inView.replaceSync(`.live, dialog { --above: ${above}px; --below: ${below}px }`);
      }
    }

    document.addEventListener('click', route, listening);
    addEventListener('message', follow, listening);
    return () => {
      listening.abort();
      sizes.disconnect();
    };
  }, [postId, back]);
  return null;
}
