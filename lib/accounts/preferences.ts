import { updateMember } from '@/db/queries/accounts/members';
import type { Sort, Theme } from '@/db/vocabulary';
import { isLanguage } from '../core/language/catalogues';
import { t } from '../core/language/translate';
import { refuse, writeConcurrently, type Result } from '../core/use-case';
import { requireFullAccount, type Actor } from '../access/viewer';
import { lockOwnAccount } from '../access/lock-account';

export { THEMES } from '@/db/vocabulary';

interface Preferences {
  theme?: Theme;
  defaultSort?: Sort;
  /** Null follows the site. */
  language?: string | null;
}

/** Omitted preferences are not changed. */
export function choosePreferences(actor: Actor, chosen: Preferences): Promise<Result> {
  return writeConcurrently(async (tx) => {
    requireFullAccount(actor);
    const member = await lockOwnAccount(tx, actor);
    const { theme = member.theme, defaultSort = member.defaultSort, language = member.language } = chosen;
    if (typeof chosen.language === 'string' && !isLanguage(chosen.language))
      refuse('invalid', t('This site does not have that language.'), 'language');
    await updateMember(tx, actor.id, { theme, defaultSort, language });
  });
}
