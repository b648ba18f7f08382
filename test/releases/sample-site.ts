// Exercises every feature of a release that stores data. It uses only HTTP and the command, so it works with any
// release.
import type { RunningSite } from './record';
import { ARTICLE, discuss, importFiles, IMPORTS, withdraw } from './sample-content';
import { addMembers, emailOf, mailedLink, PASSWORD } from './sample-members';
import { answerTo, moderate } from './sample-moderation';
import { secretIn, Visitor } from './visitor';

/** The sample site's credentials and recorded responses, which must still work in every later release. */
export type Knowledge = Awaited<ReturnType<typeof fillSite>>;

const tokenOf = (link: string) => link.split(/[=/]/).at(-1);

export async function fillSite(site: RunningSite) {
  const members = await addMembers(site);
  const { admin, ann, bob } = members;
  await importFiles(site, members);
  const { post, searches, idempotent } = await discuss(members);
  await withdraw(members, post);
  const undoable = await moderate(members);
  const links = {
    reset: tokenOf(secretIn(await admin.submit(`/admin/members/${bob.id}`, 'Make a password-reset link'))),
    verify: tokenOf(await mailedLink(site, 'Unverified', '/verify')),
    unsubscribe: tokenOf(await mailedLink(site, 'Ann', '/unsubscribe')),
  };

  await site.mail.stop();
  const unsentMail = { to: emailOf('Ann'), words: 'whose mail is unsent' };
  await bob.comment(post, unsentMail.words);

  const reader = new Visitor(site.url);
  const answers = [];
  for (const path of ['/me', '/moderation/queue', '/moderation/log']) answers.push(await answerTo(admin, path));
  const listed = (await reader.call('GET', '/posts')).posts as { id: number; title: string }[];
  for (const { id } of listed) {
    answers.push(await answerTo(reader, `/posts/${id}`), await answerTo(reader, `/posts/${id}/comments?shape=flat`));
  }
  const embedded = (await reader.open(`/embed/open?${new URLSearchParams(ARTICLE)}`)).url;

  return {
    url: site.url,
    usedAt: Date.now(),
    adminToken: admin.token,
    member: { id: ann.id, email: emailOf('Ann'), password: PASSWORD, cookie: ann.cookie, token: ann.token },
    identity: { issuer: site.issuer, subject: 'sample-oidc' },
    embed: { article: ARTICLE, postId: Number(/\/posts\/(\d+)/.exec(embedded)[1]) },
    imports: IMPORTS,
    ...{ links, unsentMail, idempotent, searches, undoable, listed, answers },
  };
}
