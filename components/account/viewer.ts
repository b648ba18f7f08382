import { decode } from 'next-auth/jwt';
import { cookies } from 'next/headers';
import { redirect } from 'next/navigation';
import { cache } from 'react';
import { SESSION_COOKIE, viewerOfSession } from '@/lib/accounts/sessions';
import type { Actor, Viewer } from '@/lib/accounts/viewer';
import { paths } from '@/lib/paths';
import { localPath, queryText, type Query } from '@/lib/url';
import { currentRequest } from '@/lib/request';
import { siteSecret } from '@/lib/site/secret';
import { isAnsweringForm } from '../ui/route';

/** Reads the cookie without next-auth's `auth()`, which would encrypt a new one on every page. */
export async function sessionToken(): Promise<string | undefined> {
  const token = (await cookies()).get(SESSION_COOKIE)?.value;
  if (!token) return undefined;
  const claims = await decode({ token, secret: await siteSecret(), salt: SESSION_COOKIE }).catch(() => null);
  return typeof claims?.session === 'string' ? claims.session : undefined;
}

export const currentViewer = cache(async (): Promise<Actor> => {
  const token = await sessionToken();
  return token ? viewerOfSession(token) : null;
});

export function loginPath(next = currentRequest().url): string {
  return paths.login({ next: next !== paths.home() && next });
}

/** Sends a signed-out reader to sign in, and then back here. */
export async function viewerOrLogin(): Promise<Viewer> {
  return (await currentViewer()) ?? redirect(loginPath());
}

/** Like `viewerOrLogin`, but does not redirect a submitted form, so that its text survives an expired session. */
export function writerOrLogin(): Promise<Actor> {
  return isAnsweringForm() ? currentViewer() : viewerOrLogin();
}

/** For the pages that sign people in: returns where to go afterwards, and sends a signed-in member there now. */
export async function destinationOrLeave(query: Query): Promise<string> {
  const next = localPath(queryText(query, 'next'));
  if (!isAnsweringForm() && (await currentViewer())) redirect(next);
  return next;
}
