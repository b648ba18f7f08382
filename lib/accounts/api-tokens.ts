import { deleteApiTokens, findTokenMember, insertApiToken, listApiTokens, type ListedToken } from '@/db/api-tokens';
import { reader } from '@/db/connection';
import { NAME_LENGTH } from '../limits';
import { checkedLine } from '../text';
import { refuse, write, type Result } from '../use-case';
import { hashToken, newToken } from './token';
import { requireMember, requireSignedIn, toViewer, type Actor, type Viewer } from './viewer';

const MOST_TOKENS = 20;

/** Returns the token, which is never shown again. It can do all that its member can. */
export function createApiToken(actor: Actor, typedName: string): Promise<Result<string>> {
  return write(async (tx) => {
    requireMember(actor);
    const name = checkedLine(typedName, { field: 'name', label: 'name', longest: NAME_LENGTH });
    if ((await listApiTokens(tx, actor.id)).length >= MOST_TOKENS) {
      refuse('invalid', `The limit is ${MOST_TOKENS} tokens. Revoke one first.`);
    }
    const token = `thk_${newToken()}`;
    await insertApiToken(tx, { memberId: actor.id, name, tokenHash: hashToken(token), createdAt: Date.now() });
    return token;
  });
}

export function revokeApiToken(actor: Actor, id: number): Promise<Result> {
  return write(async (tx) => {
    requireSignedIn(actor);
    await deleteApiTokens(tx, actor.id, id);
  });
}

export function loadApiTokens(viewer: Viewer): Promise<ListedToken[]> {
  return listApiTokens(reader(), viewer.id);
}

export async function viewerOfApiToken(token: string): Promise<Actor> {
  const member = await findTokenMember(reader(), hashToken(token));
  return member ? toViewer(member) : null;
}
