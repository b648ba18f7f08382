// Every rate limit. An entry takes the client to count against: a member's id, an IP or an email address.
import { t } from '../language/translate';
import { DAY, HOUR, MINUTE } from '../runtime/time';
import type { Settings } from '../settings/settings';

type Max = number | ((settings: Settings) => number);

/** A limit that is enforced without telling the client. */
export interface SilentLimit {
  /** Names the action and the client. It is stored hashed, because it may contain an IP or an email address. */
  key: string;
  windowMs: number;
  max: Max;
}

export interface RateLimit extends SilentLimit {
  /** Returns a whole sentence, such as "The limit is 10 comments a minute." */
  describe: (max: number) => string;
}

type ForClient<Limit> = (client: string | number) => Limit;

/** `action` is part of the stored key, so changing it resets the counts. Limits with the same one share their counts. */
function silent(action: string, windowMs: number, max: Max): ForClient<SilentLimit> {
  return (client) => ({ key: `${action} ${client}`, windowMs, max });
}

function limit(action: string, windowMs: number, max: Max, describe: RateLimit['describe']): ForClient<RateLimit> {
  return (client) => ({ ...silent(action, windowMs, max)(client), describe });
}

const SIGN_IN_MINUTES = 10;

const comments: Max = (settings) => settings.commentsPerMinute;
const edits: Max = (settings) => 3 * settings.commentsPerMinute;
const votes: Max = (settings) => 12 * settings.commentsPerMinute;
const images: Max = (settings) => settings.imagesPerDay;
const signUps: Max = (settings) => settings.signUpsPerHour;
const signIns: Max = (settings) => settings.signInFailures;
const signInsPerIp: Max = (settings) => 5 * settings.signInFailures;
const heavyRequests: Max = (settings) => settings.heavyRequestsPerMinute;

const describeLinkRequests = (max: number): string =>
  t('The limit is {max, plural, one {# request} other {# requests}} an hour from one IP address.', { max });

export const rateLimits = {
  // Writing, per member.
  comment: limit('comment', MINUTE, comments, (max) =>
    t('The limit is {max, plural, one {# comment} other {# comments}} a minute.', { max }),
  ),
  post: limit('post', MINUTE, comments, (max) =>
    t('The limit is {max, plural, one {# post} other {# posts}} a minute.', { max }),
  ),
  edit: limit('edit', MINUTE, edits, (max) =>
    t('The limit is {max, plural, one {# edit} other {# edits}} a minute.', { max }),
  ),
  vote: limit('vote', MINUTE, votes, (max) =>
    t('The limit is {max, plural, one {# vote} other {# votes}} a minute.', { max }),
  ),
  flag: limit('flag', MINUTE, comments, (max) =>
    t('The limit is {max, plural, one {# flag} other {# flags}} a minute.', { max }),
  ),
  image: limit('image', DAY, images, (max) =>
    t('The limit is {max, plural, one {# image} other {# images}} a day.', { max }),
  ),

  // Writing without an account, per IP.
  guestComment: limit('guest comment', MINUTE, comments, (max) =>
    t('The limit is {max, plural, one {# guest comment} other {# guest comments}} a minute from one IP address.', {
      max,
    }),
  ),
  guestEdit: limit('guest edit', MINUTE, edits, (max) =>
    t('The limit is {max, plural, one {# guest edit} other {# guest edits}} a minute from one IP address.', { max }),
  ),
  newGuest: limit('new guest', HOUR, signUps, (max) =>
    t('The limit is {max, plural, one {# new guest} other {# new guests}} an hour from one IP address.', { max }),
  ),
  unsentText: limit('kept text', HOUR, 60, (max) =>
    t('The limit is {max, plural, one {# comment} other {# comments}} an hour from one IP address before signing in.', {
      max,
    }),
  ),

  // Reading. This one is counted in memory, by `countHeavyRequest`.
  heavyRequest: limit('heavy request', MINUTE, heavyRequests, (max) =>
    t('The limit for searches, filters, previews and downloads is {max, number} a minute.', { max }),
  ),

  // Signing up and in.
  signUp: limit('sign-up', HOUR, signUps, (max) =>
    t('The limit is {max, plural, one {# sign-up} other {# sign-ups}} an hour from one IP address.', { max }),
  ),
  /** The client is an IP and an email address together. */
  failedSignIn: limit('sign-in', SIGN_IN_MINUTES * MINUTE, signIns, (max) =>
    t(
      'The limit is {max, plural, one {# failed sign-in} other {# failed sign-ins}} in {minutes, plural, one {# minute} other {# minutes}}.',
      { max, minutes: SIGN_IN_MINUTES },
    ),
  ),
  failedSignInPerIp: limit('sign-in', SIGN_IN_MINUTES * MINUTE, signInsPerIp, (max) =>
    t(
      'The limit is {max, plural, one {# failed sign-in} other {# failed sign-ins}} in {minutes, plural, one {# minute} other {# minutes}} from one IP address.',
      { max, minutes: SIGN_IN_MINUTES },
    ),
  ),
  /** These two count per account, whatever the IP, because a code has only six digits. */
  wrongCodeHourly: limit('app codes an hour', HOUR, 10, (max) =>
    t(
      'The limit is {max, plural, one {# wrong code} other {# wrong codes}} from the app an hour. A recovery code or a passkey still works.',
      { max },
    ),
  ),
  wrongCodeDaily: limit('app codes a day', DAY, 30, (max) =>
    t(
      'The limit is {max, plural, one {# wrong code} other {# wrong codes}} from the app a day. A recovery code or a passkey still works.',
      { max },
    ),
  ),

  // Changing an account. A new name or avatar makes every cached page stale.
  nameChange: limit('name change', MINUTE, 5, (max) =>
    t('The limit is {max, plural, one {# name change} other {# name changes}} a minute.', { max }),
  ),
  profileChange: limit('profile change', MINUTE, 10, (max) =>
    t('The limit is {max, plural, one {# profile change} other {# profile changes}} a minute.', { max }),
  ),
  emailChange: limit('email change', HOUR, 10, (max) =>
    t('The limit is {max, plural, one {# change} other {# changes}} of email address an hour.', { max }),
  ),
  emailChangePerIp: limit('email change from', HOUR, 20, (max) =>
    t('The limit is {max, plural, one {# change} other {# changes}} of email address an hour from one IP address.', {
      max,
    }),
  ),

  // Mail. Anyone can type a stranger's email address, and must not be able to flood it.
  verificationMail: limit('verify', HOUR, 5, (max) =>
    t('The limit is {max, plural, one {# verification mail} other {# verification mails}} an hour.', { max }),
  ),
  resetRequest: limit('reset from', HOUR, 20, describeLinkRequests),
  resetMail: silent('reset for', HOUR, 5),
  signInLinkRequest: limit('sign-in from', HOUR, 20, describeLinkRequests),
  signInLinkMail: silent('sign-in for', HOUR, 5),
  securityAlert: silent('alert', HOUR, 10),
  queueMail: silent('queue mail', HOUR, 1),

  // Admins' tools.
  testMail: limit('test mail', HOUR, 10, (max) =>
    t('The limit is {max, plural, one {# test mail} other {# test mails}} an hour.', { max }),
  ),
  webhookTest: limit('webhook test', MINUTE, 10, (max) =>
    t('The limit is {max, plural, one {# webhook test} other {# webhook tests}} a minute.', { max }),
  ),
  siteDownload: limit('site download', HOUR, 10, (max) =>
    t('The limit is {max, plural, one {# download} other {# downloads}} of the site an hour.', { max }),
  ),
};
