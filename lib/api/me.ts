// The caller's own account and private preferences.
import * as z from 'zod';
import { loadMutedMembers } from '../accounts/mute';
import { choosePreferences } from '../accounts/preferences';
import { changeProfile } from '../accounts/profile';
import { requireSignedIn, type Actor } from '../access/viewer';
import { loadSavedComments } from '../comments/save';
import { MAX_BIO_LENGTH, MAX_URL_LENGTH } from '../core/limits';
import { unwrap } from '../core/use-case';
import { toAuthor } from './author';
import { endpoint, type Endpoint } from './endpoint';
import { profileOf } from './members';
import { readComment } from './read-comments';
import { Author, Comment, Member, NextPage, PageQuery, Profile, text } from './schemas';

function describe(actor: Actor): z.infer<typeof Member> {
  requireSignedIn(actor);
  const { id, name, role, theme, defaultSort, language } = actor;
  return { id, name, role, banned: actor.ban !== undefined, theme, defaultSort, language };
}

export const ME_ENDPOINTS: Endpoint[] = [
  endpoint({
    name: 'getMe',
    method: 'GET',
    path: '/me',
    summary: 'Say whose token this is',
    response: Member,
    run: async ({ actor }) => describe(actor),
  }),
  endpoint({
    name: 'choosePreferences',
    method: 'PATCH',
    path: '/me',
    summary: 'Choose the theme, the default order and the language of the site’s pages',
    body: z.strictObject(Member.pick({ theme: true, defaultSort: true, language: true }).shape).partial(),
    response: Member,
    async run({ actor, body }) {
      unwrap(await choosePreferences(actor, body));
      return { ...describe(actor), ...body };
    },
  }),
  endpoint({
    name: 'editProfile',
    method: 'PATCH',
    path: '/me/profile',
    summary: 'Change the profile’s text or link, or with a null `avatar` remove the picture',
    body: z.strictObject({ bio: text(MAX_BIO_LENGTH), website: text(MAX_URL_LENGTH), avatar: z.null() }).partial(),
    response: Profile,
    async run({ actor, body }) {
      unwrap(await changeProfile(actor, body));
      return profileOf(actor?.id ?? 0);
    },
  }),
  endpoint({
    name: 'uploadAvatar',
    method: 'PUT',
    path: '/me/avatar',
    summary: 'Replace the profile’s picture. The body is the file',
    takesImage: true,
    response: Profile,
    async run({ actor, file }) {
      unwrap(await changeProfile(actor, { avatar: file }));
      return profileOf(actor?.id ?? 0);
    },
  }),
  endpoint({
    name: 'listSaved',
    method: 'GET',
    path: '/me/saved',
    summary: 'List the caller’s saved comments, the last saved first',
    query: PageQuery,
    response: z.object({ comments: z.array(Comment), nextPage: NextPage }),
    async run({ actor, query: { page } }) {
      const { items, hasMore } = unwrap(await loadSavedComments(actor, page));
      const comments = [];
      for (const { id } of items) comments.push((await readComment(actor, id)).comment);
      return { comments, nextPage: hasMore ? page + 1 : null };
    },
  }),
  endpoint({
    name: 'listMuted',
    method: 'GET',
    path: '/me/muted',
    summary: 'List the members that the caller has muted',
    response: z.object({ members: z.array(Author) }),
    run: async ({ actor }) => ({ members: unwrap(await loadMutedMembers(actor)).map(toAuthor) }),
  }),
];
