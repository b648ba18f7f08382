import { updateMember } from '@/db/members';
import type { Sort, Theme } from '@/db/vocabulary';
import { writeConcurrently, type Result } from '../use-case';
import { lockOwnAccount } from './own-account';
import { requireFullAccount, type Actor } from './viewer';

export { THEMES, type Theme } from '@/db/vocabulary';

/** What is left out stays as it is. */
export function choosePreferences(actor: Actor, chosen: { theme?: Theme; defaultSort?: Sort }): Promise<Result> {
  return writeConcurrently(async (tx) => {
    requireFullAccount(actor);
    const member = await lockOwnAccount(tx, actor);
    const { theme = member.theme, defaultSort = member.defaultSort } = chosen;
    await updateMember(tx, actor.id, { theme, defaultSort });
  });
}
