// A log entry's reason is typed by a moderator, except for this one. It is stored in English and translated when shown.
import { inEnglish } from '../core/language/scope';
import { t } from '../core/language/translate';

const accountDeleted = (): string => t('The member deleted their account');

export function accountDeletedReason(): string {
  return inEnglish(accountDeleted);
}

export function translatedLogReason(stored: string): string {
  return stored === accountDeletedReason() ? accountDeleted() : stored;
}
