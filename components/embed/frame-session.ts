// The session of an article's frame. Its cookie is partitioned, so it works where third-party cookies are blocked. Only
// a thread's pages and actions read it, through `threadViewer`. All others use `currentViewer`, which ignores it. An
// action can be posted to any URL, so the cookie's path could not enforce that.
import { cookies } from 'next/headers';
import { cache } from 'react';
import { discardSession, endSession, FRAME_COOKIE, GUEST_SESSION_TTL, viewerOfSession } from '@/lib/auth/sessions';
import type { Actor } from '@/lib/access/viewer';
import { adoptGuest } from '@/lib/auth/adopt-guest';
import { currentRequest } from '@/lib/core/request';
import { currentViewer } from '../account/viewer';

const ATTRIBUTES = { httpOnly: true, secure: true, sameSite: 'none', partitioned: true } as const;

/** If the article is on Thicket's own site, the browser sends the cookie to its other pages too. They ignore it. */
async function frameToken(): Promise<string | undefined> {
  return currentRequest().isFrame ? (await cookies()).get(FRAME_COOKIE)?.value : undefined;
}

/** For read-only requests that cannot say whether they come from a frame. */
export async function viewerOfFrameCookie(): Promise<Actor> {
  const token = (await cookies()).get(FRAME_COOKIE)?.value;
  return token ? viewerOfSession(token) : null;
}

export const frameViewer = cache(async (): Promise<Actor> => (currentRequest().isFrame ? viewerOfFrameCookie() : null));

/** The viewer of a thread, on one of the site's pages or in a frame. */
export async function threadViewer(): Promise<Actor> {
  return (await frameViewer()) ?? currentViewer();
}

/**
 * Gives the frame a new session. Without `next` it signs out, which also ends the site session that the frame's came
 * from.
 */
export async function replaceFrameSession(next?: string): Promise<void> {
  const previous = await frameToken();
  if (previous && next) await adoptGuest(await viewerOfSession(previous), await viewerOfSession(next));
  if (previous) await (next ? discardSession : endSession)(previous);
  // The database decides when a session ends, so the cookie can last as long as the longest.
  (await cookies()).set(FRAME_COOKIE, next ?? '', { ...ATTRIBUTES, maxAge: next ? GUEST_SESSION_TTL / 1000 : 0 });
}
