// next-auth keeps a random session token in an encrypted cookie. Each request looks that token up in the database.
import NextAuth, { CredentialsSignin, type NextAuthConfig } from 'next-auth';
import Credentials from 'next-auth/providers/credentials';
import type { NextRequest } from 'next/server';
import { endSession, SESSION_COOKIE, SESSION_LIFE, signInWithPassword, viewerOfSession } from '@/lib/accounts/sessions';
import { adoptGuest } from '@/lib/guests/adopt';
import { paths } from '@/lib/paths';
import { currentRequest } from '@/lib/request';
import { siteSecret } from '@/lib/site/secret';
import type { Refusal } from '@/lib/use-case';
import { authProviders, finishOAuthSignIn, failurePage } from './oauth';
import { logAuthError } from './sign-in-failures';
import { currentViewer } from './viewer';

/** Far more than any next-auth form sends. */
const BODY_BYTES = 64 * 1024;

export class SignInRefused extends CredentialsSignin {
  constructor(readonly refusal: Refusal) {
    super();
  }
}

const password = Credentials({
  credentials: { email: {}, password: {} },
  async authorize({ email, password }) {
    const result = await signInWithPassword(String(email), String(password), currentRequest().ip);
    if (!result.ok) throw new SignInRefused(result);
    return { id: result.value };
  },
});

async function configure(): Promise<NextAuthConfig> {
  return {
    secret: await siteSecret(),
    // The server has already replaced the forwarded headers with ones that it trusts.
    trustHost: true,
    providers: [password, ...authProviders()],
    session: { strategy: 'jwt', maxAge: SESSION_LIFE / 1000 },
    cookies: { sessionToken: { name: SESSION_COOKIE } },
    pages: { signIn: paths.login(), error: paths.login(), signOut: paths.account() },
    callbacks: {
      async signIn({ user, account, profile }) {
        if (account && account.type !== 'credentials') {
          const outcome = await finishOAuthSignIn(account, profile);
          if ('refusal' in outcome) return outcome.refusal;
          // next-auth passes `user.id` on to the cookie, so it carries the session token, as it does after a password
          // sign-in.
          user.id = outcome.session;
        }
        await adoptGuest(await currentViewer(), await viewerOfSession(user.id ?? ''));
        return true;
      },
      jwt: ({ token, user }) => (user ? { session: user.id } : token),
    },
    events: {
      async signOut(message) {
        if ('token' in message && typeof message.token?.session === 'string') await endSession(message.token.session);
      },
    },
    logger: { error: logAuthError },
  };
}

const auth = NextAuth(configure);

export const { signIn, signOut } = auth;

/**
 * Serves next-auth's endpoints. The request is rebuilt with the public URL, because providers must redirect back to it.
 */
export async function handle(request: NextRequest): Promise<Response> {
  const { headers, method, nextUrl } = request;
  const url = `${headers.get('x-forwarded-proto')}://${headers.get('x-forwarded-host')}${nextUrl.pathname}${nextUrl.search}`;
  const body = method === 'POST' ? await request.arrayBuffer() : undefined;
  if (body && body.byteLength > BODY_BYTES) return new Response('Too large.\n', { status: 413 });
  // A plain Request, because Next's would turn 127.0.0.1 into localhost.
  const response = await auth.handlers.GET(new Request(url, { method, headers, body }) as NextRequest);
  const isFromProvider = method === 'GET' && nextUrl.pathname.startsWith(paths.auth('/callback/'));
  if (isFromProvider && isErrorPage(response.headers.get('location'))) {
    return Response.redirect(new URL(await failurePage(), url));
  }
  return response;
}

/** Whether the URL is next-auth's error page, which loses the person's destination. */
export function isErrorPage(url: string | null): boolean {
  const afterOrigin = /^https?:\/\/[^/]+(.*)/.exec(url ?? '')?.[1] ?? '';
  return afterOrigin.startsWith(`${paths.login()}?error=`);
}
