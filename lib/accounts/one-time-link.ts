import { reader } from '@/db/connection';
import type { Tx } from '@/db/engine';
import { deleteLinks, findLink, insertLink, lockLink, type LinkRow } from '@/db/links';
import type { LinkPurpose } from '@/db/vocabulary';
import { paths } from '../paths';
import { publicUrl } from '../site/config';
import { DAY } from '../time';
import { refuse } from '../use-case';
import { hashToken, newToken } from './token';

export const DEAD_LINK = 'This link has been used or has expired.';

const PAGES = { setup: paths.setUp, reset: paths.resetPassword, verify: paths.verifyEmail };

/** Returns the link's URL. */
export async function createLink(tx: Tx, purpose: LinkPurpose, memberId: number | null, life = DAY): Promise<string> {
  const token = newToken();
  await insertLink(tx, { tokenHash: hashToken(token), purpose, memberId, expiresAt: Date.now() + life });
  return publicUrl(PAGES[purpose]({ token }));
}

export async function isLiveLink(purpose: LinkPurpose, token: string): Promise<boolean> {
  return (await findLink(reader(), purpose, hashToken(token))) !== undefined;
}

/** Uses up this link, and invalidates the member's other links with the same purpose. It locks the member's account. */
export async function spendLink(tx: Tx, purpose: LinkPurpose, token: string): Promise<LinkRow> {
  const link = (await lockLink(tx, purpose, hashToken(token))) ?? refuse('not-found', DEAD_LINK);
  await deleteLinks(tx, purpose, link.memberId);
  return link;
}
