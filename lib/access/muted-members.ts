import { reader } from '@/db/engine/connection';
import { idsMutedBy } from '@/db/queries/accounts/muted-members';
import type { Actor } from './viewer';

export async function mutedIdsOf(actor: Actor): Promise<number[]> {
  return actor?.kind === 'member' ? idsMutedBy(reader(), actor.id) : [];
}
