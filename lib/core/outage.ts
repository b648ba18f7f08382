import type { Outage } from '@/db/engine/outage';
import { t } from './language/translate';

export type { Outage };

const CLAUSES: Record<Outage, () => string> = {
  'the disk is full': () => t('the disk is full', { $context: 'follows “because”' }),
  'the disk is full or failing': () => t('the disk is full or failing', { $context: 'follows “because”' }),
  'the database’s disk is full': () => t('the database’s disk is full', { $context: 'follows “because”' }),
  'the database is read-only': () => t('the database is read-only', { $context: 'follows “because”' }),
  'the database is damaged': () => t('the database is damaged', { $context: 'follows “because”' }),
  'the database is overloaded': () => t('the database is overloaded', { $context: 'follows “because”' }),
  'the database file cannot be opened': () =>
    t('the database file cannot be opened', { $context: 'follows “because”' }),
  'the database cannot be reached': () => t('the database cannot be reached', { $context: 'follows “because”' }),
  'the database does not answer': () => t('the database does not answer', { $context: 'follows “because”' }),
  'another program is holding the database': () =>
    t('another program is holding the database', { $context: 'follows “because”' }),
};

/** A clause for the placeholder in "…, because {cause}." */
export function outageClause(outage: Outage): string {
  return CLAUSES[outage]();
}
