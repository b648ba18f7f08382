// The columns that describe the author of a post or a comment.
import { sql, type SQL } from 'drizzle-orm';
import { ROLE_SUSPENDED_UNTIL } from './roles';
import type { AccountKind, Role } from '../vocabulary';

export interface Byline {
  /** Null for an imported author, as are the kind, the role and the avatar. */
  authorId: number | null;
  author: string | null;
  authorKind: AccountKind | null;
  /** Pass this and `authorSuspendedUntil` to `effectiveRole`. */
  authorRole: Role | null;
  authorSuspendedUntil: number | null;
  authorAvatar: string | null;
}

export const NO_BYLINE: Byline = {
  authorId: null,
  author: null,
  authorKind: null,
  authorRole: null,
  authorSuspendedUntil: null,
  authorAvatar: null,
};

/** `table` is the name or alias of `posts` or `comments`. The query must join `members` as `m`. */
export function bylineColumns(table: string): Record<keyof Byline, string> {
  return {
    authorId: `${table}.author_id`,
    author: `coalesce(m.name, ${table}.author_name)`,
    authorKind: 'm.kind',
    authorRole: 'm.role',
    authorSuspendedUntil: ROLE_SUSPENDED_UNTIL,
    authorAvatar: 'm.avatar',
  };
}

/** `bylineColumns` as a select list. */
export function selectByline(table: string): SQL {
  const named = Object.entries(bylineColumns(table)).map(([name, expression]) => `${expression} as "${name}"`);
  return sql.raw(named.join(', '));
}
