// Lists and ends a member's sessions.
import { reader } from '@/db/engine/connection';
import { deleteSession, listOpenSessions } from '@/db/queries/accounts/sessions';
import type { SignInMethod } from '@/db/vocabulary';
import { lazyPackage } from '../core/runtime/lazy-package';
import { attempt, writeConcurrently, type Result } from '../core/use-case';
import { hashToken } from '../core/runtime/token';
import { requireSignedIn, type Actor } from '../access/viewer';
import { lockOwnAccount } from '../access/lock-account';

const bowser = lazyPackage<typeof import('bowser')>('bowser');

const MAX_LISTED = 100;

/** Null fields are unknown, as in sessions that an earlier release created. */
export interface ListedSession {
  /** The hash of the session's token. It cannot be used to sign in. */
  id: string;
  isCurrent: boolean;
  method: SignInMethod | null;
  browser: string | null;
  system: string | null;
  createdAt: number | null;
  expiresAt: number;
}

/** The newest first. */
export function loadSessions(actor: Actor, currentToken = ''): Promise<Result<ListedSession[]>> {
  return attempt(async () => {
    requireSignedIn(actor);
    const rows = await listOpenSessions(reader(), actor.id, MAX_LISTED);
    return rows.map(({ tokenHash: id, method, userAgent, createdAt, expiresAt }) => {
      const { browser, os } = userAgent ? bowser().parse(userAgent) : {};
      const device = { browser: browser?.name || null, system: os?.name || null };
      return { id, isCurrent: id === hashToken(currentToken), method, ...device, createdAt, expiresAt };
    });
  });
}

export function endListedSession(actor: Actor, id: string): Promise<Result> {
  return writeConcurrently(async (tx) => {
    const member = await lockOwnAccount(tx, actor);
    if (/^[\w-]{43}$/.test(id)) await deleteSession(tx, member.id, id);
  });
}
