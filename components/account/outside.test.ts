import { afterEach, expect, test, vi } from 'vitest';
import { identityOf } from './outside';

afterEach(() => void vi.unstubAllGlobals());

const account = { providerAccountId: '42', access_token: 'token' };

test.each([true, false])(
  'GitHub’s primary address counts, and is verified only if GitHub says %s',
  async (verified) => {
    const addresses = [
      { email: 'old@example.com', primary: false, verified: true },
      { email: 'main@example.com', primary: true, verified },
    ];
    vi.stubGlobal('fetch', async () => Response.json(addresses));
    const identity = await identityOf({ id: 'github' }, account, {
      name: null,
      login: 'octo',
      email: 'public@example.com',
    });
    expect(identity).toMatchObject({
      subject: '42',
      name: 'octo',
      email: 'main@example.com',
      isEmailVerified: verified,
    });
  },
);

test('an OpenID address is verified only if the claim is true', async () => {
  const claims = [true, 'true', false, 'false', undefined];
  const identities = await Promise.all(
    claims.map((email_verified) => identityOf({ id: 'google' }, account, { email_verified })),
  );
  expect(identities.map(({ isEmailVerified }) => isEmailVerified)).toEqual([true, true, false, false, false]);
});
