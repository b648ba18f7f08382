// The name, avatar and badge that are shown beside a post or a comment.
import { LRUCache } from 'lru-cache';
import type { Byline } from '@/db/queries/byline';
import { reader } from '@/db/engine/connection';
import { takenNameKeys, type MemberRow } from '@/db/queries/accounts/members';
import { effectiveRole, findEffectiveRole } from '@/db/queries/roles';
import { MAX_SHOW_ALL_COMMENTS } from '../core/limits';
import { perProcess } from '../core/runtime/per-process';
import { anonymous, keysOfName } from './identity';

export interface Person {
  /** Null for an imported author, who has no account. */
  id: number | null;
  name: string;
  /** The name of an uploaded image. */
  avatar: string | null;
  badge: 'admin' | 'moderator' | 'guest' | 'imported' | undefined;
}

/**
 * If `namesakes` is given, only those imported authors get a badge, so that an imported thread is not full of badges.
 */
export function personOf(byline: Byline, namesakes?: Set<string>): Person {
  const { authorId: id, author, authorKind, authorRole, authorSuspendedUntil, authorAvatar: avatar } = byline;
  const role = effectiveRole(authorRole ?? 'member', authorSuspendedUntil);
  let badge: Person['badge'];
  if (id === null) badge = author !== null && (namesakes?.has(author) ?? true) ? 'imported' : undefined;
  else if (authorKind === 'guest') badge = 'guest';
  else if (role !== 'member') badge = role;
  return { id, name: author ?? anonymous(), avatar, badge };
}

export async function memberAsPerson(member: MemberRow): Promise<Person> {
  const { id: authorId, name: author, kind: authorKind, avatar: authorAvatar } = member;
  const authorRole = await findEffectiveRole(reader(), member);
  return personOf({ authorId, author, authorKind, authorRole, authorSuspendedUntil: null, authorAvatar });
}

const keysByName = perProcess(
  'keys of imported names',
  () =>
    new LRUCache<string, string[]>({
      max: MAX_SHOW_ALL_COMMENTS,
      memoMethod: (name) => Object.values(keysOfName(name)).filter((key) => key !== null),
    }),
);

/** The imported authors' names that equal or resemble a member's name. */
export async function namesakesAmong(bylines: Iterable<Byline>): Promise<Set<string>> {
  const names = new Set<string>();
  for (const { authorId, author } of bylines) if (authorId === null && author !== null) names.add(author);
  if (names.size === 0) return names;
  const keys = [...names].flatMap((name) => keysByName.memo(name));
  const taken = new Set(await takenNameKeys(reader(), keys));
  return new Set([...names].filter((name) => keysByName.memo(name).some((key) => taken.has(key))));
}
