// Creates the sample site's accounts, using every way to create one.
import { setTimeout as sleep } from 'node:timers/promises';
import { picture } from '../images';
import { linkIn } from '../mail-server';
import type { RunningSite } from './record';
import { secretIn, Visitor } from './visitor';

export const PASSWORD = 'a sample password';

export const emailOf = (name: string) => `${name.toLowerCase()}@example.com`;

export async function eventually<Value>(what: string, find: () => Value | Promise<Value>) {
  for (let tries = 0; tries < 900; tries++) {
    const found = await find();
    if (found) return found;
    await sleep(100);
  }
  throw new Error(`Gave up waiting for ${what}`);
}

export async function mailedLink({ mail }: RunningSite, name: string, path: string) {
  const find = () => mail.to(emailOf(name)).find(({ text }) => text.includes(path));
  return linkIn(await eventually(`a mail to ${name} with ${path}`, find), path);
}

export async function join(site: RunningSite, name: string, path = '/signup') {
  const visitor = new Visitor(site.url);
  await visitor.submit(path, 'password', { name: `Sample ${name}`, email: emailOf(name), password: PASSWORD });
  await visitor.submit(await mailedLink(site, name, '/verify'), 'token');
  visitor.token = secretIn(
    await visitor.submit('/account/tokens', 'name', { name: 'A sample token', current: PASSWORD }),
  );
  visitor.id = (await visitor.call('GET', '/me')).id as number;
  return visitor;
}

export type Members = Awaited<ReturnType<typeof addMembers>>;

export async function addMembers(site: RunningSite) {
  const admin = await join(site, 'Admin', site.setupLink);
  const png = async () => new Blob([await picture().png().toBuffer()], { type: 'image/png' });
  await admin.submit('/admin/settings', 'siteName', {
    siteName: 'A sample site',
    description: 'Everything here is a sample.',
    rules: 'A *sample* rule.',
    logo: await png(),
    icon: await png(),
    accentColor: '#336699',
    mastheadLinks: 'Blog https://blog.example.com',
    footerLinks: 'Contact https://blog.example.com/contact',
    customCss: '.sample { color: green }',
    guestComments: 'open',
    newMemberImages: 'shown',
    heldWords: 'suspicious\nsample phrase',
    embedOrigins: 'https://blog.example.com',
    commentsPerMinute: '1000',
    heavyRequestsPerMinute: '100000',
  });
  const moderator = await join(site, 'Moderator');
  await admin.submit(`/admin/members/${moderator.id}`, 'role', { role: 'moderator' });

  site.run(['user', 'create', '--name', 'Sample Unverified', '--email', emailOf('Unverified')], PASSWORD);
  const throughProvider = new Visitor(site.url);
  await throughProvider.open(`${(await throughProvider.open('/login/oidc')).url}?who=sample-oidc`);

  const invitation = await admin.call('POST', '/invitations', { note: 'A sample invitation', uses: 5 });
  await admin.submit('/admin/settings', 'siteName', { signUp: 'closed' });
  const invited = await join(site, 'Invited', invitation.url);
  await admin.submit('/admin/settings', 'siteName', { signUp: 'open' });

  return {
    invitationLink: invitation.url as string,
    invited,
    admin,
    moderator,
    ann: await join(site, 'Ann'),
    bob: await join(site, 'Bob'),
    banned: await join(site, 'Banned'),
    pardoned: await join(site, 'Pardoned'),
    promoted: await join(site, 'Promoted'),
    leaver: await join(site, 'Leaver'),
  };
}

/** Members choose how they read, what they show of themselves, and what they are told of. */
export async function chooseOptions({ admin, moderator, ann, bob, banned, pardoned, promoted, invited }: Members) {
  await invited.call('PATCH', '/me', { theme: 'dark', defaultSort: 'newest', language: 'de' });
  // The name has Cyrillic letters that look like Latin ones, so its look-alike form is stored.
  await invited.submit('/account', 'name', { name: 'Sample Образец' });
  await banned.call('PATCH', '/me', { theme: 'light', defaultSort: 'oldest' });
  await pardoned.call('PATCH', '/me', { defaultSort: 'top' });
  await promoted.call('PATCH', '/me', { defaultSort: 'controversial' });
  for (const member of [ann, pardoned]) {
    await member.call('PATCH', '/me/profile', { bio: 'A sample biography.', website: 'https://example.com/' });
    await member.upload('PUT', '/me/avatar', await picture().png().toBuffer());
  }
  await bob.call('PUT', `/members/${invited.id}/muted`, { muted: true });
  await admin.submit('/account', 'watch', { watch: 'none' });
  await moderator.submit('/account', 'watch', { watch: 'all' });
}
