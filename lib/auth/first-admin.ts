import { reader, transaction } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { activeAdminIds } from '@/db/queries/accounts/members';
import { t } from '../core/language/translate';
import { refuse, type Result } from '../core/use-case';
import { createMember, type NewAccount } from './create-member';
import { createLink, consumeLink } from './one-time-link';
import type { Viewer } from '../access/viewer';

/** A link that creates the first admin, unless the site has one. */
export async function createSetupLink(): Promise<string | undefined> {
  if ((await activeAdminIds(reader(), Date.now())).length > 0) return undefined;
  return transaction((tx) => createLink(tx, 'setup', null));
}

export function createFirstAdmin(token: string, account: NewAccount): Promise<Result<Viewer>> {
  return createMember(account, 'admin', (tx) => claimSetup(tx, token));
}

export async function claimSetup(tx: Tx, token: string): Promise<void> {
  await consumeLink(tx, 'setup', token);
  if ((await activeAdminIds(tx, Date.now())).length > 0) refuse('conflict', t('This site already has an admin.'));
}
