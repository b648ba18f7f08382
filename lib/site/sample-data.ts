// The content that `npm run sample-data` adds to a development site. It writes through the use cases, as members would.
import { randomBytes } from 'node:crypto';
import { reader } from '@/db/engine/connection';
import { countMembers, findMemberByEmail } from '@/db/queries/accounts/members';
import { isEmptySite } from '@/db/queries/transfer/whole-site';
import { createMember } from '../auth/create-member';
import type { Role, Viewer } from '../access/viewer';
import { postComment, type CommentInput } from '../comments/reply';
import { vote } from '../comments/vote';
import { flagComment } from '../moderation/flag';
import { createPost } from '../posts/write';
import { attempt, refuse, unwrap, type Result } from '../core/use-case';

export const SAMPLE_ACCOUNTS = {
  admin: { name: 'Sample admin', email: 'sample-admin@example.com', role: 'admin' },
  moderator: { name: 'Sample moderator', email: 'sample-moderator@example.com', role: 'moderator' },
  member: { name: 'Sample member', email: 'sample-member@example.com', role: 'member' },
  newcomer: { name: 'Sample newcomer', email: 'sample-newcomer@example.com', role: 'member' },
} satisfies Record<string, { name: string; email: string; role: Role }>;

type SampleMembers = Record<keyof typeof SAMPLE_ACCOUNTS, Viewer>;

/**
 * Returns the password of the new accounts, or undefined if the site already has them. The password is random, so that
 * a site filled by mistake has no admin whose password is public.
 */
export function addSampleData(): Promise<Result<string | undefined>> {
  return attempt(async () => {
    if (await findMemberByEmail(reader(), SAMPLE_ACCOUNTS.admin.email)) return undefined;
    if ((await countMembers(reader())) > 0 || !(await isEmptySite(reader()))) {
      // eslint-disable-next-line no-restricted-syntax -- Only a command shows it.
      refuse('conflict', 'This site has members or posts of its own, so no sample data was added.');
    }
    const password = randomBytes(9).toString('base64url');
    const members = await addMembers(password);
    await addOtherPosts(members);
    await addWorkForModerators(members, await addThread(members));
    return password;
  });
}

async function addMembers(password: string): Promise<SampleMembers> {
  const add = async (key: keyof SampleMembers): Promise<Viewer> => {
    const { name, email, role } = SAMPLE_ACCOUNTS[key];
    return unwrap(await createMember({ name, email, password }, role));
  };
  return {
    admin: await add('admin'),
    moderator: await add('moderator'),
    member: await add('member'),
    newcomer: await add('newcomer'),
  };
}

async function addComment(author: Viewer, to: Omit<CommentInput, 'body'>, text: string): Promise<number> {
  return unwrap(await postComment(author, { ...to, body: `Sample comment: ${text}` })).id;
}

async function addOtherPosts({ admin, member }: SampleMembers): Promise<void> {
  unwrap(await createPost(member, { title: 'Sample post without comments', body: 'This sample has an empty thread.' }));
  unwrap(await createPost(admin, { title: 'Sample draft', body: 'This sample is not published.', isDraft: true }));
}

/** Returns the post's id. */
async function addThread({ admin, moderator, member, newcomer }: SampleMembers): Promise<number> {
  const body = 'This post, its comments and their authors are **samples** for development.';
  const postId = unwrap(await createPost(admin, { title: 'Sample post with a nested thread', body }));

  const best = await addComment(member, { postId }, 'this one has the most votes, and a deep branch.');
  let parentId = best;
  for (const [index, author] of [newcomer, moderator, member, admin, newcomer].entries()) {
    parentId = await addComment(author, { parentId }, `a reply at level ${index + 2}.`);
  }
  await addComment(admin, { parentId: best }, 'a second reply, which mentions @Sample moderator.');
  const markdown = 'some *Markdown*.\n\n> A quotation\n\n- A list\n- of two items\n\n```\nconst code = true;\n```';
  const formatted = await addComment(moderator, { postId }, markdown);
  const worst = await addComment(newcomer, { postId }, 'this one has been voted down.');

  for (const voter of [admin, moderator, newcomer]) unwrap(await vote(voter, best, 1));
  unwrap(await vote(member, formatted, 1));
  unwrap(await vote(member, worst, -1));
  return postId;
}

async function addWorkForModerators({ member, newcomer }: SampleMembers, postId: number): Promise<void> {
  const flagged = await addComment(newcomer, { postId }, 'this one has been flagged.');
  unwrap(await flagComment(member, flagged, 'A sample flag'));
  const links = [1, 2, 3, 4].map((page) => `https://example.com/${page}`).join(' ');
  await addComment(newcomer, { postId }, `this one is held, because a new member sent many links. ${links}`);
}
