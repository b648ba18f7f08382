// A frame on another site gets none of the cookies of Thicket's own pages. A popup, which does, hands it a code that
// works once, and the frame exchanges that for a session of its own.
import { deleteLinks } from '@/db/links';
import { createLinkToken, spendLink } from '../accounts/one-time-link';
import { lockOwnAccount } from '../accounts/own-account';
import { startSession } from '../accounts/sessions';
import { requireOwnSignIn, type Actor } from '../accounts/viewer';
import { MINUTE } from '../time';
import { writeConcurrently, type Result } from '../use-case';

/** Returns the code. It replaces the member's earlier one. */
export function offerHandover(actor: Actor): Promise<Result<string>> {
  return writeConcurrently(async (tx) => {
    const member = await lockOwnAccount(tx, actor);
    requireOwnSignIn(member);
    await deleteLinks(tx, 'handover', member.id);
    return createLinkToken(tx, 'handover', member.id, { life: MINUTE });
  });
}

/** Returns a session's token. */
export function takeHandover(code: string): Promise<Result<string>> {
  return writeConcurrently(async (tx) =>
    startSession(tx, (await spendLink(tx, 'handover', code)).memberId ?? 0, 'frame'),
  );
}
