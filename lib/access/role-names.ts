import type { Role } from '@/db/vocabulary';
import { t } from '../core/language/translate';

/** For use as a label. Do not insert it into a sentence, which needs a separate message for each role. */
export function roleName(role: Role): string {
  return {
    member: t('member', { $context: 'role' }),
    moderator: t('moderator', { $context: 'role' }),
    admin: t('admin', { $context: 'role' }),
  }[role];
}
