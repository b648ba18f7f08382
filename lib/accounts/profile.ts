import { reader } from '@/db/connection';
import { findMember } from '@/db/members';
import type { Role } from './viewer';

/** What anyone may know of a member. */
export interface Profile {
  id: number;
  name: string;
  role: Role;
  isGuest: boolean;
  createdAt: number;
}

export async function loadProfile(id: number): Promise<Profile | undefined> {
  const member = await findMember(reader(), id);
  return (
    member && {
      id,
      name: member.name,
      role: member.role,
      isGuest: member.kind === 'guest',
      createdAt: member.createdAt,
    }
  );
}
