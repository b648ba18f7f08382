// The messages that browser scripts show. The server writes them into each language's copy of a script.
import type { EditorMessages } from '@/lib/core/browser-protocol';
import { t } from '@/lib/core/language/translate';
import { MAX_IMAGE_BYTES } from '@/lib/core/limits';

/** The script replaces `{name}` with the file's name. */
export function editorMessages(): EditorMessages {
  const name = '{name}';
  return {
    toolbar: t('Formatting'),
    bold: t('Bold'),
    italic: t('Italic'),
    link: t('Link', { $context: 'noun' }),
    code: t('Code', { $context: 'source code' }),
    quote: t('Quotation'),
    bullets: t('Bulleted list'),
    numbers: t('Numbered list'),
    spoiler: t('Spoiler'),
    names: t('Members to mention'),
    uploading: t('Uploading {name}…', { name }),
    uploaded: t('Added {name} to the text.', { name }),
    describe: t('You can describe it below.'),
    tooLarge: t('The image is too large: the limit is {megabytes, number} MB.', { megabytes: MAX_IMAGE_BYTES >> 20 }),
    noUploads: t('You cannot add images here.'),
  };
}

/** The scripts that other sites embed replace these placeholders. */
const [origin, url] = ['{origin}', '{url}'];

export function embedMessages(): object {
  return {
    title: t('Comments'),
    advice: t(
      'Comments cannot be shown here. If you run this site, list {origin} under "Sites that may embed threads" at {url}.',
      { origin, url },
    ),
  };
}

export function recentMessages(): object {
  return {
    advice: t('Recent comments cannot be shown. If you run this site, list {origin} at {url}.', { origin, url }),
  };
}
