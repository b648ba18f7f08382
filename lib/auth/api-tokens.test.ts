import { expect, test } from 'vitest';
import { cheapPasswordHash } from '@/test/passwords';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { createApiToken, loadApiTokens, viewerOfApiToken } from './api-tokens';
import { changePassword } from './change-account';
import { endAllSessions } from './sessions';

withEmptySite();

const PASSWORD = 'correct horse';
const passwordHash = cheapPasswordHash(PASSWORD);

const ACTIONS = {
  'changing the password': (member, choice) =>
    changePassword(member, { current: PASSWORD, password: 'a new password', sessionToken: '', ...choice }, 'a'),
  'signing out everywhere': (member, choice) => endAllSessions(member, choice),
};

test.each(Object.keys(ACTIONS))('%s revokes the member’s own API tokens, unless they keep them', async (action) => {
  const members = await Promise.all(['Ann', 'Bob', 'Cy'].map((name) => addMember(name, 'member', { passwordHash })));
  const [ann, bob, cy] = members;
  const tokens = await Promise.all(members.map(async (one) => ok(await createApiToken(one, 'a bot', PASSWORD, 'a'))));
  ok(await ACTIONS[action](ann));
  ok(await ACTIONS[action](bob, { keepsApiTokens: true }));
  expect(await Promise.all(tokens.map(viewerOfApiToken))).toMatchObject([null, { id: bob.id }, { id: cy.id }]);
});

test('making a token needs the password of a member who has one', async () => {
  const ann = await addMember('Ann', 'member', { passwordHash });
  expect(await createApiToken(ann, 'a bot')).toEqual(refusal('invalid', 'current password'));
  expect(await createApiToken(ann, 'a bot', 'a guess', 'a')).toEqual(refusal('invalid', 'current password'));
  expect(await loadApiTokens(ann)).toEqual([]);
  ok(await createApiToken(await addMember('Bob'), 'a bot'));
});
