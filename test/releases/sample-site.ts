// Exercises every feature of a release that stores data. It writes only through HTTP and the command.
import type { RunningSite } from './record';
import { ARTICLE, discuss, illustrate, importFiles, IMPORTS, withdraw } from './sample-content';
import { addMembers, chooseOptions, emailOf, mailedLink, PASSWORD } from './sample-members';
import { answerTo, moderate } from './sample-moderation';
import { addFactors, addGuests, signInEveryWay } from './sample-sign-in';
import { addWebhooks, interruptWork, leaveUnsentMail } from './sample-unfinished';
import { secretIn, Visitor } from './visitor';

/** The sample site's credentials and recorded responses, which must still work in every later release. */
export type Knowledge = Awaited<ReturnType<typeof fillSite>>;

const tokenOf = (link: string) => link.split(/[=/]/).at(-1);

export async function fillSite(site: RunningSite) {
  const members = await addMembers(site);
  const { admin, ann, bob } = members;
  await chooseOptions(members);
  await addWebhooks(site, members);
  await importFiles(site, members);
  const { post, searches, idempotent } = await discuss(members);
  await withdraw(members, post);
  const undoable = await moderate(members);
  const { imagePath } = await illustrate(members);
  const factors = await addFactors(site, members);
  const { cookies, signInLink, keptText } = await signInEveryWay(site, members, post);
  const guestCookie = await addGuests(site, members, post);
  const links = {
    signIn: tokenOf(signInLink),
    invitation: tokenOf(members.invitationLink),
    reset: tokenOf(secretIn(await admin.submit(`/admin/members/${bob.id}`, 'Make a password-reset link'))),
    verify: tokenOf(await mailedLink(site, 'Unverified', '/verify')),
    unsubscribe: tokenOf(await mailedLink(site, 'Ann', '/unsubscribe')),
  };

  const unsentMail = await leaveUnsentMail(site, members, post);
  await interruptWork(site, members);

  const reader = new Visitor(site.url);
  const answers = [];
  for (const path of ['/me', '/moderation/queue', '/moderation/log']) answers.push(await answerTo(admin, path));
  for (const path of ['/site', '/tags', `/members/${ann.id}`]) answers.push(await answerTo(reader, path));
  for (const path of ['/me/saved', '/me/muted']) answers.push(await answerTo(bob, path));
  for (const path of ['/imports', '/invitations']) answers.push(await answerTo(admin, path));
  for (const asker of [members.invited, factors.owner]) answers.push(await answerTo(asker, '/me'));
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
    cookies: { ...cookies, admin: admin.cookie, guest: guestCookie, ...factors.cookies },
    factors: factors.secrets,
    ...{ post, imagePath, keptText },
    ...{ links, unsentMail, idempotent, searches, undoable, listed, answers },
  };
}
