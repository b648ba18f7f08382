// Creates the sample site's accounts, using every way to create one.
import { setTimeout as sleep } from 'node:timers/promises';
import { linkIn } from '../mail-server';
import type { RunningSite } from './record';
import { secretIn, Visitor } from './visitor';

export const PASSWORD = 'a sample password';

export const emailOf = (name: string) => `${name.toLowerCase()}@example.com`;

export async function eventually<Value>(what: string, find: () => Value | Promise<Value>) {
  for (let tries = 0; tries < 300; tries++) {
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

async function join(site: RunningSite, name: string, path = '/signup') {
  const visitor = new Visitor(site.url);
  await visitor.submit(path, 'password', { name: `Sample ${name}`, email: emailOf(name), password: PASSWORD });
  await visitor.submit(await mailedLink(site, name, '/verify'), 'token');
  visitor.token = secretIn(await visitor.submit('/account/tokens', 'name', { name: 'A sample token' }));
  visitor.id = (await visitor.call('GET', '/me')).id as number;
  return visitor;
}

export type Members = Awaited<ReturnType<typeof addMembers>>;

export async function addMembers(site: RunningSite) {
  const admin = await join(site, 'Admin', site.setupLink);
  await admin.submit('/admin/settings', 'siteName', {
    siteName: 'A sample site',
    description: 'Everything here is a sample.',
    heldWords: 'suspicious\nsample phrase',
    embedOrigins: 'https://blog.example.com',
    commentsPerMinute: '1000',
  });
  const moderator = await join(site, 'Moderator');
  await admin.submit(`/admin/members/${moderator.id}`, 'role', { role: 'moderator' });

  site.run(['user', 'create', '--name', 'Sample Unverified', '--email', emailOf('Unverified')], PASSWORD);
  const throughProvider = new Visitor(site.url);
  await throughProvider.open(`${(await throughProvider.open('/login/oidc')).url}?who=sample-oidc`);

  return {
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
