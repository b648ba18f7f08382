import { reader } from '@/db/connection';
import type { Tx } from '@/db/engine';
import { deleteLinks, findLink, insertLink, lockLink, type LinkRow } from '@/db/links';
import type { LinkPurpose } from '@/db/vocabulary';
import { t } from '../language/translate';
import { paths } from '../paths';
import { publicUrl } from '../site/config';
import { DAY } from '../time';
import { refuse } from '../use-case';
import { hashToken, newToken } from './token';

export function deadLink(): string {
  return t('This link has been used or has expired.');
}

const PAGES = {
  setup: paths.setUp,
  reset: paths.resetPassword,
  verify: paths.verifyEmail,
  'sign-in': paths.useSignInLink,
};

interface LinkOptions {
  life?: number;
  mailedTo?: string;
  sessionHash?: string;
  /** The page to go on to afterwards. */
  next?: string;
}

export async function createLinkToken(
  tx: Tx,
  purpose: LinkPurpose,
  memberId: number | null,
  { life = DAY, mailedTo, sessionHash }: LinkOptions = {},
): Promise<string> {
  const token = newToken();
  await insertLink(tx, {
    tokenHash: hashToken(token),
    purpose,
    memberId,
    mailedTo,
    sessionHash,
    expiresAt: Date.now() + life,
  });
  return token;
}

/** Returns the link's URL. */
export async function createLink(
  tx: Tx,
  purpose: keyof typeof PAGES,
  memberId: number | null,
  options: LinkOptions = {},
): Promise<string> {
  return publicUrl(
    PAGES[purpose]({ token: await createLinkToken(tx, purpose, memberId, options), next: options.next }),
  );
}

export async function isLiveLink(purpose: LinkPurpose, token: string): Promise<boolean> {
  return (await findLink(reader(), purpose, hashToken(token))) !== undefined;
}

/** Uses up this link, and invalidates the member's other links with the same purpose. It locks the member's account. */
export async function spendLink(tx: Tx, purpose: LinkPurpose, token: string): Promise<LinkRow> {
  const link = (await lockLink(tx, purpose, hashToken(token))) ?? refuse('not-found', deadLink());
  await deleteLinks(tx, purpose, link.memberId);
  return link;
}
