// The languages that the admin and a member have chosen.
import { reader } from '@/db/connection';
import { readLanguages, type ChosenLanguages } from '@/db/languages';
import { hashToken } from '../accounts/token';

export type { ChosenLanguages };

export function loadChosenLanguages(sessionToken?: string): Promise<ChosenLanguages> {
  return readLanguages(reader(), sessionToken && hashToken(sessionToken));
}
