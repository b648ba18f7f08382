import type { Tx } from '@/db/engine';
import type { MemberRow } from '@/db/members';
import { paths } from '../paths';
import { trySpend } from '../rate-limit';
import { publicUrl } from '../site/config';
import { HOUR, utc } from '../time';
import { enqueue, sendsMail } from './enqueue';

/** Anyone can sign up with a stranger's address, and must not be able to flood it. */
const ALERTS_PER_HOUR = 10;

/** Tells a member of a change that a thief might make. It goes to the address in `member`, even if that is replaced. */
export async function alertMember(tx: Tx, member: MemberRow, what: string): Promise<void> {
  if (!sendsMail() || !(await trySpend(tx, { key: `alert ${member.id}`, most: ALERTS_PER_HOUR, windowMs: HOUR })))
    return;
  const paragraphs = [
    `${what}, on ${utc(Date.now())}.`,
    'If that was you, or you asked for it, there is nothing to do.',
    `If not, someone else may have your account. Set a new password, and check your sessions and second factors: ${publicUrl(paths.account())}`,
    `If you can no longer sign in, ask those who run the site: ${publicUrl(paths.about())}`,
  ];
  await enqueue(tx, member, { subject: what, paragraphs }, { isAlert: true });
}
