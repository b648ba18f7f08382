'use client';

import { useEffect } from 'react';
import { ago, MINUTE } from '@/lib/time';

/** Looks after every `<time>` on the page. It renders nothing. */
export function Clock(): null {
  useEffect(() => {
    const timer = setInterval(() => {
      for (const time of document.querySelectorAll('time')) {
        const words = ago(Date.parse(time.dateTime));
        if (time.textContent !== words) time.textContent = words;
      }
    }, MINUTE);
    const showLocalTime = ({ target }: Event): void => {
      if (!(target instanceof HTMLTimeElement)) return;
      target.title = new Date(target.dateTime).toLocaleString(undefined, { dateStyle: 'full', timeStyle: 'short' });
    };
    document.addEventListener('mouseover', showLocalTime);
    // This effect is the page's last, so styles and tests can tell from here that its scripts are at work.
    document.documentElement.dataset.ready = '';
    return () => {
      clearInterval(timer);
      document.removeEventListener('mouseover', showLocalTime);
    };
  }, []);
  return null;
}
