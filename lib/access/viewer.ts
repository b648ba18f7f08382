import type { MemberRow } from '@/db/queries/accounts/members';
import { FOREVER } from '@/db/queries/roles';
import type { AccountKind, Role, Sort, Theme } from '@/db/vocabulary';
import { formatDateTime } from '../core/language/format';
import { t } from '../core/language/translate';
import { refuse } from '../core/use-case';

export { FOREVER };
export { ROLES, type Role } from '@/db/vocabulary';

/** A signed-in member or guest, as read from the database for this request. */
export interface Viewer {
  id: number;
  name: string;
  role: Role;
  kind: AccountKind;
  createdAt: number;
  avatar: string | null;
  theme: Theme;
  defaultSort: Sort;
  /** The member's chosen language. Null means the site's default. */
  language: string | null;
  /** Set for a banned member: a message that gives the end of the ban and the reason. */
  ban?: string;
  /** The assigned role, if it is withheld for lack of a second factor. `role` is then `member`. */
  withheldRole?: Role;
  /** When their session began, if that is known. */
  signedInAt?: number;
  /** The hash of the session token. Undefined for a request with an API token. */
  sessionHash?: string;
  /** Whether this session began with the account's sign-up. */
  signedUpHere?: boolean;
}

/** Whoever makes a request. Null when signed out. */
export type Actor = Viewer | null;

/** Uses the assigned role. For permission checks use `actingViewer`, which has the effective role. */
export function toViewer(member: MemberRow): Viewer {
  const { id, name, role, kind, createdAt, avatar, theme, defaultSort, language, bannedUntil, banReason } = member;
  const viewer = { id, name, role, kind, createdAt, avatar, theme, defaultSort, language };
  if (bannedUntil === null || bannedUntil <= Date.now()) return viewer;
  return { ...viewer, ban: banMessage(bannedUntil, banReason) };
}

function banMessage(until: number, reason: string | null): string {
  const ban =
    until >= FOREVER
      ? t('This account is banned permanently.')
      : t('This account is banned until {dateAndTime}.', { dateAndTime: formatDateTime(until) });
  return reason ? `${ban} ${t('Reason: {reason}', { reason })}` : ban;
}

export function isGuest(actor: Actor): boolean {
  return actor?.kind === 'guest';
}

const RANK: Record<Role, number> = { member: 0, moderator: 1, admin: 2 };

/** Someone who is banned has no role, not even that of a member. */
export function hasRole(actor: Actor, role: Role): boolean {
  return actor !== null && !actor.ban && RANK[actor.role] >= RANK[role];
}

export function isModerator(actor: Actor): boolean {
  return hasRole(actor, 'moderator');
}

export function isAdmin(actor: Actor): boolean {
  return hasRole(actor, 'admin');
}

export function isAuthor(actor: Actor, of: { authorId: number | null }): boolean {
  return actor !== null && actor.id === of.authorId;
}

/** Requires a signed-in member, who may be banned. That is enough to manage one's own account. */
export function requireSignedIn(actor: Actor): asserts actor is Viewer {
  if (!actor) refuse('signed-out', t('You are signed out. Sign in, then send this again.'));
}

/** Requires someone who is signed in and not banned. A guest passes. */
export function requireMember(actor: Actor): asserts actor is Viewer {
  requireSignedIn(actor);
  if (actor.ban) refuse('forbidden', actor.ban);
}

/** `refusal` is the message for a guest. */
export function requireNonGuest(actor: Actor, refusal: string): asserts actor is Viewer {
  requireMember(actor);
  if (isGuest(actor)) refuse('forbidden', refusal);
}

/** Refuses guests and host accounts, which cannot be given a role or another sign-in method. */
export function requireOwnSignIn({ kind }: { kind: AccountKind }): void {
  if (kind === 'member') return;
  refuse(
    'forbidden',
    kind === 'guest'
      ? t('That needs a member’s account, and this is a guest account.')
      : t('That needs a member’s account, and this is a host account.'),
  );
}

/** Requires an account of kind `member`, which may be banned. That is enough for private preferences. */
export function requireFullAccount(actor: Actor): asserts actor is Viewer {
  requireSignedIn(actor);
  requireOwnSignIn(actor);
}

/** Explains why the member's role is withheld, if it is. */
export function whyNoRole({ withheldRole }: Viewer): string | undefined {
  if (!withheldRole) return undefined;
  return withheldRole === 'admin'
    ? t('This site requires a second factor of its admins. Until your account has one, you are an ordinary member.')
    : t(
        'This site requires a second factor of its moderators. Until your account has one, you are an ordinary member.',
      );
}

export function requireModerator(actor: Actor): asserts actor is Viewer {
  requireMember(actor);
  if (!isModerator(actor)) refuse('forbidden', whyNoRole(actor) ?? t('Only moderators can do that.'));
}

export function requireAdmin(actor: Actor): asserts actor is Viewer {
  requireMember(actor);
  if (!isAdmin(actor)) refuse('forbidden', whyNoRole(actor) ?? t('Only admins can do that.'));
}
