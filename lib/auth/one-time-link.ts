import { reader } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { deleteLinks, findLink, insertLink, lockLink, type LinkRow } from '@/db/queries/accounts/links';
import type { LinkPurpose } from '@/db/vocabulary';
import { t } from '../core/language/translate';
import { paths } from '../core/urls/paths';
import { publicUrl } from '../core/config/config';
import { DAY } from '../core/runtime/time';
import { refuse } from '../core/use-case';
import { hashToken, newToken } from '../core/runtime/token';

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
  ttl?: number;
  mailedTo?: string;
  sessionHash?: string;
  /** The page to go on to afterwards. */
  next?: string;
}

export async function createLinkToken(
  tx: Tx,
  purpose: LinkPurpose,
  memberId: number | null,
  { ttl = DAY, mailedTo, sessionHash }: LinkOptions = {},
): Promise<string> {
  const token = newToken();
  await insertLink(tx, {
    tokenHash: hashToken(token),
    purpose,
    memberId,
    mailedTo,
    sessionHash,
    expiresAt: Date.now() + ttl,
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
export async function consumeLink(tx: Tx, purpose: LinkPurpose, token: string): Promise<LinkRow> {
  const link = (await lockLink(tx, purpose, hashToken(token))) ?? refuse('not-found', deadLink());
  await deleteLinks(tx, purpose, link.memberId);
  return link;
}
