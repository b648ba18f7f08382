// Wraps writing or editing a comment. For guests it applies their rate limits and spam checks, and creates an account
// with the first comment.
import { engine, reader, transaction } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { discardNewGuest, guestsAt } from '@/db/queries/accounts/guests';
import { findMember, insertMember } from '@/db/queries/accounts/members';
import type { Referents } from '@/db/vocabulary';
import { giveContactEmail } from '../auth/email-proof';
import { checkedEmail, guestName } from '../access/identity';
import { startSession } from '../auth/sessions';
import { isGuest, requireMember, toViewer, type Actor, type Viewer } from '../access/viewer';
import { prepareComment, type Content } from '../text/content';
import type { Written } from './reply';
import { currentLanguage, t } from '../core/language/translate';
import { holdReasons } from '../spam/hold-reasons';
import { consume, consumeUpFront } from '../core/rate-limits/consume';
import { loadSettings, type Settings } from '../core/settings/settings';
import { refuse } from '../core/use-case';
import { akismetHoldReason } from '../spam/akismet';
import { hashIp, recordGuestIp, requireUnbannedIp } from '../spam/ip';
import { solvedChallenge, consumeChallenge } from '../spam/proof-of-work';
import { rateLimits } from '../core/rate-limits/table';

/** A text is compared with those of this many guests at the same IP. */
const MAX_NEIGHBOURS = 50;

/** What a request says about a guest, or about someone who is to become one. */
export interface Visitor {
  ip: string;
  userAgent?: string;
  proof?: string;
  /** `name` and `email` apply only to a first comment. Without `name`, no guest is created. */
  name?: string;
  email?: string;
}

/** The author and the text, with the results of the checks that ran before the transaction. */
export interface Writing {
  author: Viewer;
  content: Content;
  /** A reason to hold the text for a moderator. */
  suspicion?: string;
  /** Guests at the same IP. Their texts count as the author's in the check for repeated text. */
  neighbourIds: number[];
  /** Guests at the same IP with the same name. The same text from one of them in the same place is a double submit. */
  twinIds: number[];
}

type Store = (tx: Tx, writing: Writing) => Promise<Written>;

interface Sent {
  body: string;
  visitor?: Visitor;
  earlier?: Referents | null;
}

/** Whether the person can comment as they are, or after giving a name. If not, they must sign in. */
export function mayWrite(actor: Actor, { guestComments }: Settings): boolean {
  return (actor !== null && !isGuest(actor)) || guestComments !== 'off';
}

/** Checks who is writing, prepares their text, and runs `store` in a transaction. */
export async function writeAs(actor: Actor, sent: Sent, action: 'comment' | 'edit', store: Store): Promise<Written> {
  const isNewGuest = !actor && action === 'comment' && sent.visitor?.name !== undefined;
  if (isNewGuest || isGuest(actor)) return writeAsGuest(actor, sent, action, store);
  requireMember(actor);
  const content = await prepareComment(actor, sent.body, { earlier: sent.earlier });
  return transaction((tx) => store(tx, { author: actor, content, neighbourIds: [], twinIds: [] }), 'concurrent');
}

async function writeAsGuest(guest: Actor, sent: Sent, action: 'comment' | 'edit', store: Store): Promise<Written> {
  const { visitor = { ip: '' } } = sent;
  const settings = await loadSettings();
  if (!mayWrite(guest, settings)) refuse('signed-out', t('This site takes no comments from guests. Sign in first.'));
  if (guest) requireMember(guest);
  const ipHash = await hashIp(visitor.ip);
  await requireUnbannedIp(ipHash);
  const name = guest?.name ?? (await guestName(reader(), visitor.name ?? ''));
  const email = guest
    ? (await findMember(reader(), guest.id))?.contactEmail
    : visitor.email?.trim() && checkedEmail(visitor.email);

  await consumeUpFront(action === 'edit' ? rateLimits.guestEdit(ipHash) : rateLimits.guestComment(ipHash));
  const content = await prepareComment(guest, sent.body, { earlier: sent.earlier });
  const challenge = await solvedChallenge(visitor.proof ?? '');
  const submission = { ip: visitor.ip, userAgent: visitor.userAgent ?? '', name, email, body: content.body };
  const objection = challenge && (await akismetHoldReason(submission));

  return transaction(async (tx) => {
    await engine().lock(tx, `guests at ${ipHash}`);
    const neighbours = await guestsAt(tx, ipHash, MAX_NEIGHBOURS);
    const suspicion = challenge && (await consumeChallenge(tx, challenge)) ? objection : holdReasons.noProofOfWork();
    const writing = { content, suspicion, neighbourIds: neighbours.map(({ id }) => id) };
    if (guest) {
      await recordGuestIp(tx, guest.id, ipHash);
      return store(tx, { ...writing, author: guest, twinIds: [] });
    }

    const account = await insertMember(tx, {
      kind: 'guest',
      name,
      lastLanguage: currentLanguage(),
      createdAt: Date.now(),
    });
    // The browser has no cookie yet when it sends a first comment twice.
    const twinIds = neighbours.flatMap((neighbour) => (neighbour.name === name ? neighbour.id : []));
    const written = await store(tx, { ...writing, author: toViewer(account), twinIds });
    if (written.isResent) {
      await discardNewGuest(tx, account.id);
      return written;
    }
    await consume(tx, rateLimits.newGuest(ipHash));
    await recordGuestIp(tx, account.id, ipHash);
    if (email) await giveContactEmail(tx, account, email);
    return { ...written, guestSession: await startSession(tx, account.id, 'guest') };
  }, 'concurrent');
}
