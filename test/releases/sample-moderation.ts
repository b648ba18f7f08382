// Performs every kind of logged action, each on a separate target, so that each can be undone independently.
import type { Members } from './sample-members';
import type { Visitor } from './visitor';

/** What the API answered to a GET. */
export interface Answer {
  token?: string;
  path: string;
  status: number;
  json: object;
}

export async function answerTo(visitor: Visitor, path: string): Promise<Answer> {
  const { status, json } = await visitor.ask('GET', path);
  // A refusal's message may change between releases.
  return { token: visitor.token, path, status, json: status === 200 ? json : {} };
}

/** Returns the log entries that can be undone, each with an API response recorded before the action. */
export async function moderate({ admin, moderator, ann, bob, banned, pardoned, promoted }: Members) {
  const undoable: { entryId: number; kind: string; before: Answer }[] = [];
  const lastEntry = async () => (await admin.call('GET', '/moderation/log')).entries[0];
  async function note(path: string, act: () => Promise<unknown>, asker = admin) {
    const before = await answerTo(asker, path);
    await act();
    const { id, kind } = await lastEntry();
    undoable.push({ entryId: id, kind, before });
  }

  const post = await ann.post('that is moderated');
  const remove = (id: number, scope = 'comment') =>
    moderator.call('DELETE', `/comments/${id}?scope=${scope}&reason=A+sample+reason`);
  /** A comment with a reply. */
  async function subtree(about: string) {
    const root = await bob.comment(post, about);
    return { root, reply: await ann.comment(post, `below one ${about}`, root) };
  }

  const deleted = await subtree('that is deleted');
  await note(`/comments/${deleted.reply}`, () => remove(deleted.root, 'subtree'));
  const lifted = await subtree('whose replies are lifted');
  await note(`/comments/${lifted.reply}`, () => remove(lifted.root, 'lift'));
  const spam = await bob.comment(post, 'that is spam');
  await note(`/comments/${spam}`, () => moderator.moderate(spam, 'spam'));
  const held = await bob.comment(post, 'that is suspicious, then approved');
  await note(`/comments/${held}`, () => moderator.moderate(held, 'approve'));
  const flagged = await bob.comment(post, 'that is flagged, then approved');
  await ann.call('PUT', `/comments/${flagged}/flag`, { reason: 'A sample flag that is settled' });
  await moderator.moderate(flagged, 'approve');
  const restored = await bob.comment(post, 'that is restored');
  await remove(restored);
  await note(`/comments/${restored}`, () => moderator.moderate(restored, 'restore'));
  const split = await subtree('that is split off');
  const to = { newTitle: 'A sample post split from another' };
  await note(`/comments/${split.reply}`, () => moderator.moderate(split.root, 'move', { to }));

  for (const [action, opposite] of [
    ['lock', 'unlock'],
    ['pin', 'unpin'],
  ]) {
    const kept = await bob.comment(post, `to ${action}`);
    await note(`/comments/${kept}`, () => moderator.moderate(kept, action));
    const reverted = await bob.comment(post, `to ${opposite}`);
    await moderator.moderate(reverted, action);
    await note(`/comments/${reverted}`, () => moderator.moderate(reverted, opposite));
  }

  const erased = await bob.comment(post, 'that is erased');
  await remove(erased);
  await admin.submit(`/comments/${erased}/moderate`, 'do', { do: 'erase', sure: 'on' });
  await remove(await bob.comment(post, 'whose deletion is undone'));
  await admin.call('POST', `/moderation/log/${(await lastEntry()).id}/undo`);

  const locked = await bob.post('that is locked');
  await note(`/posts/${locked}`, () => moderator.call('POST', `/posts/${locked}/moderation`, { action: 'lock' }));
  const removed = await bob.post('that a moderator deleted');
  await ann.comment(removed, 'under a post that a moderator deleted');
  await note(`/posts/${removed}/comments`, () => moderator.call('DELETE', `/posts/${removed}?reason=A+sample+reason`));

  const moderatePost = (id: number, action: string, more = {}) =>
    moderator.call('POST', `/posts/${id}/moderation`, { action, ...more });
  const pinned = await bob.post('that is pinned');
  await note(`/posts/${pinned}`, () => moderatePost(pinned, 'pin'));
  const retagged = await bob.post('that is retagged', { tags: ['before'] });
  await note(`/posts/${retagged}`, () => moderatePost(retagged, 'retag', { tags: ['after'] }));
  const renamed = await bob.post('whose tag is renamed', { tags: ['old-name'] });
  await note(`/posts/${renamed}`, () => admin.call('POST', '/tags/rename', { from: 'old-name', to: 'new-name' }));
  await bob.post('that is suspicious, and waits');
  const approved = await bob.post('that is suspicious, then approved');
  await note(`/posts/${approved}`, () => moderatePost(approved, 'approve'), pardoned);
  const emptied = await bob.post('whose text is spam');
  await ann.comment(emptied, 'under a post whose text is spam');
  await note(`/posts/${emptied}`, () => moderatePost(emptied, 'spam'), pardoned);
  const returned = await bob.post('that is restored');
  await moderatePost(returned, 'spam');
  await note(`/posts/${returned}`, () => moderatePost(returned, 'restore'));
  const cleared = await bob.post('that is flagged, then approved');
  for (const id of [cleared, post]) {
    await promoted.call('PUT', `/posts/${id}/flag`, { reason: 'A sample flag on a post' });
  }
  await moderatePost(cleared, 'approve');

  await note(`/members/${pardoned.id}`, () => moderator.call('DELETE', `/members/${pardoned.id}/profile`));
  await note('/imported-authors?q=Author', () =>
    admin.call('POST', `/members/${bob.id}/imported-authors`, { name: 'Sample Author' }),
  );

  const manage = ({ id }: Visitor, marker: string, values = {}) => admin.submit(`/admin/members/${id}`, marker, values);
  const ofBanned = await banned.post('by a banned member');
  await banned.comment(ofBanned, 'by a banned member');
  await note(`/posts/${ofBanned}/comments`, () => manage(banned, 'days', { reason: 'A sample ban', removeAll: 'on' }));
  await manage(pardoned, 'days', { days: '7', reason: 'A sample ban of a week' });
  await note('/me', () => manage(pardoned, 'Lift the ban'), pardoned);
  await note('/me', () => manage(promoted, 'role', { role: 'moderator' }), promoted);
  await promoted.submit('/account', 'watch', { watch: 'articles' });
  return undoable;
}
