import * as z from 'zod';
import { muteMember } from '../accounts/mute';
import { loadProfile } from '../accounts/profile';
import { clearProfile, PROFILE_PARTS } from '../moderation/members/clear-profile';
import { assignImportedAuthor, loadImportedAuthors } from '../moderation/members/imported-authors';
import { refuse, unwrap } from '../core/use-case';
import { toAuthor } from './author';
import { emptyResponse, endpoint, type Endpoint } from './endpoint';
import { iso, NextPage, PageQuery, Profile, Reason } from './schemas';

export async function profileOf(id: number): Promise<z.infer<typeof Profile>> {
  const profile = (await loadProfile(id)) ?? refuse('not-found', 'That member does not exist, or has left.');
  return { ...toAuthor(profile), bio: profile.bio, website: profile.website, createdAt: iso(profile.createdAt) };
}

const Written = z.object({ postCount: z.int(), commentCount: z.int() });

export const MEMBER_ENDPOINTS: Endpoint[] = [
  endpoint({
    name: 'getMember',
    method: 'GET',
    path: '/members/{id}',
    summary: 'Read a profile',
    isPublic: true,
    response: Profile,
    run: ({ id }) => profileOf(id),
  }),
  endpoint({
    name: 'muteMember',
    method: 'PUT',
    path: '/members/{id}/muted',
    summary: 'Mute or unmute a member',
    body: z.strictObject({ muted: z.boolean() }),
    response: z.object({}),
    run: ({ actor, id, body }) => emptyResponse(muteMember(actor, { memberId: id }, body.muted)),
  }),
  endpoint({
    name: 'clearProfile',
    method: 'DELETE',
    path: '/members/{id}/profile',
    summary: 'Clear a profile’s picture, or its text and link (moderators)',
    query: z.strictObject({ part: z.enum(PROFILE_PARTS).default('text'), reason: Reason }),
    response: Profile,
    async run({ actor, id, query }) {
      unwrap(await clearProfile(actor, id, query.part, query.reason));
      return profileOf(id);
    },
  }),
  endpoint({
    name: 'listImportedAuthors',
    method: 'GET',
    path: '/imported-authors',
    summary: 'List the authors who have no account, those who wrote the most first (admins)',
    query: PageQuery.extend({ q: z.string().default('').describe('Part of a name.') }),
    response: z.object({ authors: z.array(Written.extend({ name: z.string() })), nextPage: NextPage }),
    async run({ actor, query: { q, page } }) {
      const { items, hasMore } = unwrap(await loadImportedAuthors(actor, q, page));
      return { authors: items, nextPage: hasMore ? page + 1 : null };
    },
  }),
  endpoint({
    name: 'assignImportedAuthor',
    method: 'POST',
    path: '/members/{id}/imported-authors',
    summary: 'Give an imported author’s posts and comments to this member (admins)',
    body: z.strictObject({ name: z.string() }),
    response: Written,
    async run({ actor, id, body }) {
      const { count, posts = 0 } = unwrap(await assignImportedAuthor(actor, body.name, { id }));
      return { postCount: posts, commentCount: count };
    },
  }),
];
