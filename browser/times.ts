import { ageOf, formatAge } from '@/lib/core/language/age';
import { MINUTE } from '@/lib/core/runtime/time';
import { all } from './elements';

/** Keeps "5 minutes ago" up to date, and puts the reader's local time in the tooltip. */
export function keepTimesCurrent(): void {
  const { lang } = document.documentElement;
  setInterval(() => {
    for (const time of all<HTMLTimeElement>('time')) {
      const age = ageOf(Date.parse(time.dateTime), Date.now());
      const label = age && formatAge(age, lang);
      if (!label || time.textContent === label.full) continue;
      time.textContent = label.full;
      if (time.dataset.brief) time.dataset.brief = label.brief;
    }
  }, MINUTE);
  // The browser's regional variant of the page's language gives the reader's date format.
  const locale = navigator.languages.find((own) => own.startsWith(lang)) ?? lang;
  document.addEventListener('mouseover', ({ target }) => {
    if (!(target instanceof HTMLTimeElement)) return;
    target.title = new Date(target.dateTime).toLocaleString(locale, { dateStyle: 'full', timeStyle: 'short' });
  });
}
