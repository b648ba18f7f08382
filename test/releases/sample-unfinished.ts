// Leaves the sample site with every kind of work that a server may be in the middle of when it is upgraded.
import assert from 'node:assert';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { RunningSite } from './record';
import { refuseUpdates } from './refuse-writes';
import { emailOf, eventually, PASSWORD, type Members } from './sample-members';
import { storedRows } from './stored-rows';

function untilStored({ location }: RunningSite, table: string, isWanted: (row) => unknown) {
  return eventually(`a row of ${table}`, async () => (await storedRows(location))[table].some(isWanted));
}

/** The webhooks' receiver refuses everything, so later events stay in the outbox. One is paused, and one switched off. */
export async function addWebhooks({ receiverUrl }: RunningSite, { admin }: Members) {
  await admin.call('PUT', '/webhooks', { url: `${receiverUrl}/standard` });
  for (const format of ['slack', 'discord']) {
    await admin.call('PUT', '/webhooks', { url: `${receiverUrl}/${format}`, format, events: ['post.flagged'] });
  }
}

/** Mail about a comment, about a post and about an account. */
export async function leaveUnsentMail(site: RunningSite, { admin, bob }: Members, post: number) {
  await site.mail.stop();
  const unsent = { to: emailOf('Ann'), words: 'whose mail is unsent' };
  await bob.comment(post, unsent.words);
  await bob.post('that mentions @Sample Ann');
  await admin.submit('/admin/backups', 'what', { what: 'export', current: PASSWORD });
  await untilStored(site, 'outbox', (row) => row.last_error);
  return unsent;
}

/** An import, an import's undo, the rendering of texts and their indexing each stop part of the way, and a backup fails. */
export async function interruptWork(site: RunningSite, { admin }: Members) {
  const { location, folder, run } = site;
  const path = join(folder, 'interrupted.csv');
  writeFileSync(path, 'id,author,body\n7,Sample Latecomer,A sample comment from an import that is partly undone.\n');
  run(['import', path]);
  await refuseUpdates(location, 'imports', `new.status in ('standing', 'undone')`);
  await admin.ask('POST', `/imports/${(await admin.call('GET', '/imports')).imports[0].id}/undo`);
  writeFileSync(path, 'id,author,body\n8,Sample Straggler,A sample comment from an import that is unfinished.\n');
  assert.throws(() => run(['import', path]));

  const change = (settings: Record<string, string>) => admin.submit('/admin/settings', 'siteName', settings);
  await refuseUpdates(location, 'rerenderings', `new.subject = 'revisions' and new.last_id is null`);
  await change({ maths: 'on' });
  await untilStored(site, 'rerenderings', (row) => row.subject === 'revisions' && row.last_id);

  await refuseUpdates(location, 'index_states', 'new.next_id < old.next_id');
  for (const language of ['de', 'en']) {
    await change({ language });
    await untilStored(site, 'index_states', (row) => row.next_id > 0 && row.stemming.startsWith(language));
  }
  if (!location.DATABASE_URL) await untilStored(site, 'chore_failures', () => true);
}
