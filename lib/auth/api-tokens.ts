import {
  deleteApiTokens,
  findTokenMember,
  insertApiToken,
  listApiTokens,
  type ListedToken,
} from '@/db/queries/accounts/api-tokens';
import { reader, transaction } from '@/db/engine/connection';
import { actingViewer } from '../access/factor-requirement';
import { t } from '../core/language/translate';
import { attempt, refuse, writeConcurrently, type Result } from '../core/use-case';
import { confirmOwner } from './confirm';
import { checkedNameField } from '../access/identity';
import { hashToken, newToken } from '../core/runtime/token';
import { requireMember, requireOwnSignIn, requireSignedIn, type Actor, type Viewer } from '../access/viewer';

const MAX_TOKENS = 20;

/**
 * Returns the token, which is never shown again. It has all of its member's permissions. `password` and `ip` matter
 * only for a member who has a password.
 */
export function createApiToken(actor: Actor, typedName: string, password = '', ip = ''): Promise<Result<string>> {
  return attempt(async () => {
    requireMember(actor);
    requireOwnSignIn(actor);
    const name = checkedNameField(typedName);
    const lockConfirmed = await confirmOwner(actor, password, ip);
    return transaction(async (tx) => {
      await lockConfirmed(tx);
      if ((await listApiTokens(tx, actor.id)).length >= MAX_TOKENS) {
        refuse(
          'invalid',
          t('The limit is {max, plural, one {# token} other {# tokens}}. Revoke one first.', { max: MAX_TOKENS }),
        );
      }
      const token = `thk_${newToken()}`;
      await insertApiToken(tx, { memberId: actor.id, name, tokenHash: hashToken(token), createdAt: Date.now() });
      return token;
    }, 'concurrent');
  });
}

export function revokeApiToken(actor: Actor, id: number): Promise<Result> {
  return writeConcurrently(async (tx) => {
    requireSignedIn(actor);
    await deleteApiTokens(tx, actor.id, id);
  });
}

export function loadApiTokens(viewer: Viewer): Promise<ListedToken[]> {
  return listApiTokens(reader(), viewer.id);
}

export async function viewerOfApiToken(token: string): Promise<Actor> {
  const member = await findTokenMember(reader(), hashToken(token));
  return member ? actingViewer(member) : null;
}

export function bearerTokenIn(authorization: string | null | undefined): string | undefined {
  return /^Bearer\s+(\S+)$/i.exec(authorization ?? '')?.[1];
}
