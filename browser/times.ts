import { ago, briefly, MINUTE } from '@/lib/time';
import { all } from './elements';

/** Keeps "5 minutes ago" true, and puts the reader's local time in the tooltip. */
export function keepTimesCurrent(): void {
  setInterval(() => {
    for (const time of all<HTMLTimeElement>('time')) {
      const words = ago(Date.parse(time.dateTime));
      if (time.textContent === words) continue;
      time.textContent = words;
      if (time.dataset.brief) time.dataset.brief = briefly(words);
    }
  }, MINUTE);
  document.addEventListener('mouseover', ({ target }) => {
    if (!(target instanceof HTMLTimeElement)) return;
    target.title = new Date(target.dateTime).toLocaleString(undefined, { dateStyle: 'full', timeStyle: 'short' });
  });
}
