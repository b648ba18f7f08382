// Each kind of text has its own sentences, because in many languages the other words agree with its name.
import { t } from './language/translate';

export type RequiredLabel = 'comment' | 'name' | 'reason' | 'title' | 'URL';
/** These may always be left empty. */
export type OptionalLabel = 'description' | 'link' | 'note' | 'text';

export function emptyMessage(label: RequiredLabel): string {
  switch (label) {
    case 'comment':
      return t('The comment is empty.');
    case 'name':
      return t('The name is empty.');
    case 'reason':
      return t('The reason is empty.');
    case 'title':
      return t('The title is empty.');
    case 'URL':
      return t('The URL is empty.');
  }
}

export function tooLongMessage(label: RequiredLabel | OptionalLabel, length: number, maxLength: number): string {
  switch (label) {
    case 'comment':
      return t(
        'The comment has {length, plural, one {# character} other {# characters}}, and the limit is {maxLength, plural, one {# character} other {# characters}}.',
        { length, maxLength },
      );
    case 'name':
      return t(
        'The name has {length, plural, one {# character} other {# characters}}, and the limit is {maxLength, plural, one {# character} other {# characters}}.',
        { length, maxLength },
      );
    case 'reason':
      return t(
        'The reason has {length, plural, one {# character} other {# characters}}, and the limit is {maxLength, plural, one {# character} other {# characters}}.',
        { length, maxLength },
      );
    case 'title':
      return t(
        'The title has {length, plural, one {# character} other {# characters}}, and the limit is {maxLength, plural, one {# character} other {# characters}}.',
        { length, maxLength },
      );
    case 'URL':
      return t(
        'The URL has {length, plural, one {# character} other {# characters}}, and the limit is {maxLength, plural, one {# character} other {# characters}}.',
        { length, maxLength },
      );
    case 'description':
      return t(
        'The description has {length, plural, one {# character} other {# characters}}, and the limit is {maxLength, plural, one {# character} other {# characters}}.',
        { length, maxLength },
      );
    case 'link':
      return t(
        'The link has {length, plural, one {# character} other {# characters}}, and the limit is {maxLength, plural, one {# character} other {# characters}}.',
        { length, maxLength },
      );
    case 'note':
      return t(
        'The note has {length, plural, one {# character} other {# characters}}, and the limit is {maxLength, plural, one {# character} other {# characters}}.',
        { length, maxLength },
      );
    case 'text':
      return t(
        'The text has {length, plural, one {# character} other {# characters}}, and the limit is {maxLength, plural, one {# character} other {# characters}}.',
        { length, maxLength },
      );
  }
}
