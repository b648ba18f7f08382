// A tag's name is its identity, and the last part of its URL.
import { t } from '@/lib/core/language/translate';
import { MAX_TAG_LENGTH, MAX_TAGS_PER_POST } from '@/lib/core/limits';
import { characterCount, oneLine } from '@/lib/core/input';
import { refuse } from '@/lib/core/use-case';

/** Room for the tags of any imported post. Longer input is refused unread. */
const MAX_INPUT_LENGTH = 10_000;

/** Commas, also those of other scripts, and what people type instead. */
const SEPARATOR = /[,，、،;]|\s(?=#)/;

/** Lower case, with hyphens for spaces, slashes and commas. Empty if nothing but punctuation is left. */
export function tagName(typed: string): string {
  const name = oneLine(typed.slice(0, MAX_INPUT_LENGTH))
    .normalize('NFKC')
    .toLowerCase()
    // The joiners stay, because Persian words and emoji need them.
    .replace(/(?!\u200c|\u200d|\ufe0f)\p{Default_Ignorable_Code_Point}/gu, '')
    .replace(/[\s,，、،;/\\-]+/g, '-')
    .replace(/^[#-]+|-$/g, '');
  return /[\p{L}\p{N}\p{Extended_Pictographic}]/u.test(name) ? name : '';
}

export function checkedTag(typed: string, field: string): string {
  if (!typed.trim()) refuse('invalid', t('The tag’s name is empty.'), field);
  if (SEPARATOR.test(typed.trim())) refuse('invalid', t('Give one name, without commas.'), field);
  const name = tagName(typed);
  if (!name) {
    const tag = typed.trim().slice(0, MAX_TAG_LENGTH);
    refuse('invalid', t('A tag needs a letter or a digit, and “{tag}” has none.', { tag }), field);
  }
  if (characterCount(name) > MAX_TAG_LENGTH) {
    const start = [...name].slice(0, 20).join('');
    refuse(
      'invalid',
      t(
        'A tag has a limit of {max, plural, one {# character} other {# characters}}, and “{start}…” is longer. Put commas between tags.',
        { max: MAX_TAG_LENGTH, start },
      ),
      field,
    );
  }
  return name;
}

/** `typed` has commas between the tags. A post that came with more than the limit may keep as many as it has. */
export function checkedTags(typed: string, present: string[] = []): string[] {
  const max = Math.max(MAX_TAGS_PER_POST, present.length);
  const parts = typed.length > MAX_INPUT_LENGTH ? undefined : typed.split(SEPARATOR).filter((part) => part.trim());
  const names = parts && [...new Set(parts.map((part) => checkedTag(part, 'tags')))];
  return names && names.length <= max
    ? names
    : refuse('invalid', t('The limit is {max, plural, one {# tag} other {# tags}} on a post.', { max }), 'tags');
}

/** The tags of a query's `tagList`, in the order in which they are shown. */
export function tagsIn(tagList: string | null): string[] {
  return tagList?.split(',').sort() ?? [];
}
