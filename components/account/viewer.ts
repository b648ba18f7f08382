import { redirect } from 'next/navigation';
import { cache } from 'react';
import { viewerOfSession } from '@/lib/auth/sessions';
import { isGuest, type Actor, type Viewer } from '@/lib/access/viewer';
import { paths } from '@/lib/core/urls/paths';
import { localPath, queryText, type Query } from '@/lib/core/urls/url';
import { currentRequest } from '@/lib/core/request';
import { isAnsweringForm } from '../ui/route';
import { sessionToken } from './session-cookie';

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
  const viewer = await currentViewer();
  if (!isAnsweringForm() && viewer && !isGuest(viewer)) redirect(next);
  return next;
}
