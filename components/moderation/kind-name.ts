import type { Viewer } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';

/** The label of an account that is not an ordinary member's. */
export function kindName(kind: Exclude<Viewer['kind'], 'member'>): string {
  return {
    guest: t('guest', { $context: 'role' }),
    host: t('host', { $context: 'an account that comes from the embedding site' }),
  }[kind];
}
