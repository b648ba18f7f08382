import { expect, test } from 'vitest';
import { PSEUDO_LANGUAGE, pseudoText } from '@/lib/core/language/pseudo';
import { inLanguage } from '@/lib/core/language/scope';
import { translatedHtml } from './translate-labels';
import { excerpt, plainText } from './plain-text';
import { renderMarkdown } from '../markdown/render';
import { sanitizeHtml } from './sanitize';

const abroad = <Value>(work: () => Value) => inLanguage(PSEUDO_LANGUAGE, work);
const NAME = `${'a'.repeat(24)}.webp`;
const render = (source: string) => renderMarkdown(source, { referents: { images: { [NAME]: [40, 30] } } });

test.each([
  ['Spoiler', () => render('||1||')],
  ['Spoiler', () => render('::: spoiler\n1\n:::')],
  ['Image', () => render(`![](/images/${NAME})`)],
  ['Back to the text', () => render('1[^1]\n\n[^1]: 2')],
  ['[image]', () => sanitizeHtml('<img src="data:image/png;base64,AAAA">')],
])('%j is stored in English, and shown in the reader’s language', (words, store) => {
  const stored = abroad(store);
  expect(stored).toContain(words);
  expect(abroad(() => translatedHtml(stored))).toBe(stored.replace(words, pseudoText(words)));
});

test('the same words from a writer stay as they are', () => {
  const typed = '<summary>Spoiler</summary> alt="Image" aria-label="Back to the text" [image]';
  const chosen = render(`::: spoiler Spoiler\n![Image](/images/${NAME})\n:::`);
  for (const html of [chosen, render(typed), sanitizeHtml(`<p>${typed}</p>`)]) {
    expect(abroad(() => translatedHtml(html))).toBe(html);
  }
  expect(plainText(chosen)).toBe('Spoiler Image');
});

test('an excerpt is in the reader’s language', () => {
  const html = render(`1 ||2|| ![](/images/${NAME})`);
  expect(abroad(() => excerpt(html, 100))).toBe(pseudoText('1 [spoiler] Image'));
});
