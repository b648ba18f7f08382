// next-auth keeps a random session token in an encrypted cookie. Each request looks that token up in the database.
import NextAuth, { CredentialsSignin, type NextAuthConfig } from 'next-auth';
import Credentials from 'next-auth/providers/credentials';
import type { NextRequest } from 'next/server';
import { signUpAndIn } from '@/lib/auth/create-member';
import {
  discardSession,
  endSession,
  SESSION_COOKIE,
  SESSION_TTL,
  signInWithPassword,
  viewerOfSession,
} from '@/lib/auth/sessions';
import { signInWithLink } from '@/lib/auth/sign-in-link';
import { isGuest } from '@/lib/access/viewer';
import { basePath } from '@/lib/core/urls/base-path';
import { secondStepByCode, secondStepByPasskey, signInWithPasskey } from '@/lib/auth/factors/sign-in';
import { adoptGuest } from '@/lib/auth/adopt-guest';
import { paths } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';
import { siteSecret } from '@/lib/core/config/secret';
import type { Refusal, Result } from '@/lib/core/use-case';
import { authProviders, finishOAuthSignIn, failurePage } from './oauth';
import { sessionToken } from './session-cookie';
import { logAuthError } from './sign-in-failures';
import { siteOrigin } from './site-origin';
import { currentViewer } from './viewer';

/** Far more than any next-auth form sends. */
const BODY_BYTES = 64 * 1024;

export class SignInRefused extends CredentialsSignin {
  constructor(readonly refusal: Refusal) {
    super();
  }
}

/**
 * A next-auth provider for one of our own sign-in methods. `check` gets the form's fields, and returns a session token.
 */
function wayIn(
  id: string,
  check: (field: (name: string) => string) => Promise<Result<string>>,
): NextAuthConfig['providers'][number] {
  return Credentials({
    id,
    async authorize(fields) {
      const result = await check((name) => String(fields[name] ?? ''));
      if (!result.ok) throw new SignInRefused(result);
      return { id: result.value };
    },
  });
}

const WAYS_IN = {
  credentials: (field) => signInWithPassword(field('email'), field('password'), currentRequest().ip),
  'sign-up': (field) => {
    const account = { email: field('email'), name: field('name'), password: field('password') };
    const { ip } = currentRequest();
    return signUpAndIn({ ...account, honeypot: field('honeypot'), invitation: field('invitation') }, ip);
  },
  link: async (field) => signInWithLink(field('token'), await currentViewer()),
  passkey: async (field) => signInWithPasskey(field('response'), await siteOrigin()),
  'second-code': async (field) => secondStepByCode((await sessionToken()) ?? '', field('code')),
  'second-passkey': async (field) =>
    secondStepByPasskey((await sessionToken()) ?? '', field('response'), await siteOrigin()),
} satisfies Record<string, Parameters<typeof wayIn>[1]>;

export type Credential = keyof typeof WAYS_IN;

async function configure(): Promise<NextAuthConfig> {
  return {
    secret: await siteSecret(),
    // The server has already replaced the forwarded headers with ones that it trusts.
    trustHost: true,
    basePath: paths.auth(),
    providers: [...Object.entries(WAYS_IN).map(([id, check]) => wayIn(id, check)), ...authProviders()],
    session: { strategy: 'jwt', maxAge: SESSION_TTL / 1000 },
    // Over HTTPS the CSRF cookie's own name begins with __Host-, which a browser allows only for the path /.
    cookies: { sessionToken: { name: SESSION_COOKIE }, ...(basePath() && { csrfToken: { name: 'thicket.csrf' } }) },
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
        const previous = await currentViewer();
        if (isGuest(previous)) await adoptGuest(previous, await viewerOfSession(user.id ?? ''));
        // The old session's cookie is about to be overwritten, after which signing out could not end its frames'
        // sessions.
        else if (previous) await discardSession((await sessionToken()) ?? '');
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

export const { signIn } = auth;

/** Clears the session cookie without redirecting. */
export async function signOut(): Promise<void> {
  await auth.signOut({ redirect: false, redirectTo: paths.home() });
}

/**
 * Serves next-auth's endpoints. The request is rebuilt with the public URL, because providers must redirect back to it.
 */
export async function handle(request: NextRequest): Promise<Response> {
  const { headers, method, nextUrl } = request;
  const path = basePath() + nextUrl.pathname;
  const url = `${headers.get('x-forwarded-proto')}://${headers.get('x-forwarded-host')}${path}${nextUrl.search}`;
  const body = method === 'POST' ? await request.arrayBuffer() : undefined;
  if (body && body.byteLength > BODY_BYTES) return new Response('Too large.\n', { status: 413 });
  // A plain Request, because Next's would turn 127.0.0.1 into localhost.
  const response = await auth.handlers.GET(new Request(url, { method, headers, body }) as NextRequest);
  const isFromProvider = method === 'GET' && path.startsWith(paths.auth('/callback/'));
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
