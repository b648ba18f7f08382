// A frame on another site cannot see Thicket's cookies, but a popup can. The popup passes the frame a one-time code,
// which the frame exchanges for its own session.
import { deleteLinks } from '@/db/queries/accounts/links';
import { findSession } from '@/db/queries/accounts/sessions';
import { createLinkToken, deadLink, consumeLink } from '../auth/one-time-link';
import { startSession } from '../auth/sessions';
import { requireOwnSignIn, type Actor } from '../access/viewer';
import { MINUTE } from '../core/runtime/time';
import { refuse, writeConcurrently, type Result } from '../core/use-case';
import { lockOwnAccount } from '../access/lock-account';

/** Returns the code. It replaces the member's earlier one. */
export function createHandover(actor: Actor): Promise<Result<string>> {
  return writeConcurrently(async (tx) => {
    const member = await lockOwnAccount(tx, actor);
    requireOwnSignIn(member);
    await deleteLinks(tx, 'handover', member.id);
    return createLinkToken(tx, 'handover', member.id, { ttl: MINUTE, sessionHash: actor?.sessionHash });
  });
}

/** Returns a session's token. That session ends with the popup's. */
export function takeHandover(code: string): Promise<Result<string>> {
  return writeConcurrently(async (tx) => {
    const { memberId, sessionHash } = await consumeLink(tx, 'handover', code);
    const parent = sessionHash === null ? undefined : await findSession(tx, sessionHash, 'open');
    if (sessionHash !== null && !parent) refuse('not-found', deadLink());
    return startSession(tx, memberId ?? 0, 'frame', { parent });
  });
}
