// next-auth keeps a random token in an encrypted cookie. Who that token stands for is asked of the database each time.
import NextAuth, { CredentialsSignin, type NextAuthConfig } from 'next-auth';
import Credentials from 'next-auth/providers/credentials';
import { endSession, SESSION_COOKIE, SESSION_LIFE, signInWithPassword } from '@/lib/accounts/sessions';
import { log } from '@/lib/log';
import { currentRequest } from '@/lib/request';
import { siteSecret } from '@/lib/site/secret';
import type { Refusal } from '@/lib/use-case';

export class SignInRefused extends CredentialsSignin {
  constructor(readonly refusal: Refusal) {
    super();
  }
}

const password = Credentials({
  credentials: { email: {}, password: {} },
  async authorize({ email, password }) {
    const result = await signInWithPassword(String(email), String(password), currentRequest().address);
    if (!result.ok) throw new SignInRefused(result);
    return { id: result.value };
  },
});

async function configure(): Promise<NextAuthConfig> {
  return {
    secret: await siteSecret(),
    // The server has already replaced the forwarded headers with ones that it trusts.
    trustHost: true,
    providers: [password],
    session: { strategy: 'jwt', maxAge: SESSION_LIFE / 1000 },
    cookies: { sessionToken: { name: SESSION_COOKIE } },
    pages: { signIn: '/login', error: '/login', signOut: '/account' },
    callbacks: { jwt: ({ token, user }) => (user ? { session: user.id } : token) },
    events: {
      async signOut(message) {
        if ('token' in message && typeof message.token?.session === 'string') await endSession(message.token.session);
      },
    },
    logger: {
      error(error) {
        if (!(error instanceof CredentialsSignin)) log.error({ err: error }, 'sign-in failed');
      },
    },
  };
}

export const { handlers, signIn, signOut } = NextAuth(configure);
