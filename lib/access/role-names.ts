import type { Role } from '@/db/vocabulary';
import { t } from '../core/language/translate';

/** A label that stands alone. A sentence about a role needs a message for each role. */
export function roleName(role: Role): string {
  return {
    member: t('member', { $context: 'role' }),
    moderator: t('moderator', { $context: 'role' }),
    admin: t('admin', { $context: 'role' }),
  }[role];
}
