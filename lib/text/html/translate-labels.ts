// Translates the labels that the renderer adds to a text. They are stored in English and translated at display time.
// Each is matched together with its markup, which a writer cannot type.
import { escapeUTF8 } from 'entities';
import { currentLanguage, ENGLISH, t } from '@/lib/core/language/translate';

export const SPOILER = 'Spoiler';
export const UNDESCRIBED = 'Image';
export const BACK_TO_TEXT = 'Back to the text';
/** The placeholder for an imported image that was a data URL. */
export const OMITTED = { className: 'omitted', text: '[image]' };
export const DEFAULT_SUMMARY = `<summary>${SPOILER}</summary>`;

const TRANSLATIONS: Record<string, () => string> = {
  [DEFAULT_SUMMARY]: () => `<summary>${escapeUTF8(t('Spoiler', { $context: 'the label of hidden text' }))}</summary>`,
  [` alt="${UNDESCRIBED}"`]: () => ` alt="${escapeUTF8(t('Image', { $context: 'an image without a description' }))}"`,
  [` aria-label="${BACK_TO_TEXT}"`]: () => ` aria-label="${escapeUTF8(t('Back to the text'))}"`,
  [`<i class="${OMITTED.className}">${OMITTED.text}`]: () =>
    `<i class="${OMITTED.className}">${escapeUTF8(t('[image]'))}`,
};
const MARKUP = Object.keys(TRANSLATIONS).map((markup) => markup.replace(/[[\]]/g, '\\$&'));
/** Imported text may hold bare quotation marks, so an attribute counts only inside a tag. */
const LABEL_MARKUP = new RegExp(
  MARKUP.map((markup) => (markup.startsWith('<') ? markup : `${markup}(?=[^<>]*>)`)).join('|'),
  'g',
);

/** Encodes a writer's text that equals a default label, so that it looks the same but is not translated. */
export function distinctFrom(label: string, escaped: string): string {
  return escaped === label ? `&#${label.charCodeAt(0)};${label.slice(1)}` : escaped;
}

/** Returns stored HTML with its labels in the current language. */
export function translatedHtml(html: string): string {
  return currentLanguage() === ENGLISH
    ? html
    : html.replace(LABEL_MARKUP, (markup) => TRANSLATIONS[markup]?.() ?? markup);
}
