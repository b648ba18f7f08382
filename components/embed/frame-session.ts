// The session of an article's frame. Its cookie is partitioned, so it works where third-party cookies are blocked.
// Only what a thread needs reads it, through `threadViewer`. Everything else asks `currentViewer`, which never does.
import { cookies } from 'next/headers';
import { cache } from 'react';
import { discardSession, endSession, FRAME_COOKIE, GUEST_SESSION_LIFE, viewerOfSession } from '@/lib/auth/sessions';
import type { Actor } from '@/lib/access/viewer';
import { adoptGuest } from '@/lib/auth/adopt-guest';
import { currentRequest } from '@/lib/core/request';
import { currentViewer } from '../account/viewer';

const ATTRIBUTES = { httpOnly: true, secure: true, sameSite: 'none', partitioned: true } as const;

/** If the article is on Thicket's own site, the browser sends the cookie to its other pages too. They ignore it. */
async function frameToken(): Promise<string | undefined> {
  return currentRequest().isFrame ? (await cookies()).get(FRAME_COOKIE)?.value : undefined;
}

/** For requests that cannot say that they come from a frame, and that change nothing. */
export async function viewerOfFrameCookie(): Promise<Actor> {
  const token = (await cookies()).get(FRAME_COOKIE)?.value;
  return token ? viewerOfSession(token) : null;
}

export const frameViewer = cache(async (): Promise<Actor> => (currentRequest().isFrame ? viewerOfFrameCookie() : null));

/** Whoever reads or writes in a thread, on a page of Thicket's or in a frame. */
export async function threadViewer(): Promise<Actor> {
  return (await frameViewer()) ?? currentViewer();
}

/** Gives the frame a new session. Without one it signs out, and so ends the site's session that the frame's came from. */
export async function replaceFrameSession(next?: string): Promise<void> {
  const previous = await frameToken();
  if (previous && next) await adoptGuest(await viewerOfSession(previous), await viewerOfSession(next));
  if (previous) await (next ? discardSession : endSession)(previous);
  // The database decides when a session ends, so the cookie can last as long as the longest.
  (await cookies()).set(FRAME_COOKIE, next ?? '', { ...ATTRIBUTES, maxAge: next ? GUEST_SESSION_LIFE / 1000 : 0 });
}
