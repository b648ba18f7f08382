// The languages that the admin and a member have chosen.
import { reader } from '@/db/engine/connection';
import { readLanguages, type ChosenLanguages } from '@/db/queries/accounts/languages';
import { hashToken } from '../runtime/token';

export type { ChosenLanguages };

export function loadChosenLanguages(sessionToken?: string): Promise<ChosenLanguages> {
  return readLanguages(reader(), sessionToken && hashToken(sessionToken));
}
