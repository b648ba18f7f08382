// Classifies SMTP failures. Reply codes are from RFC 5321, and enhanced status codes from RFC 3463 and 7505.
import { redact, redactEmails } from './redact';

/** The fields that Nodemailer adds to its errors. `response` is the server's answer to `command`. */
type SmtpError = Error & { code?: string; command?: string; response?: string };

export interface Failure {
  /** For the operator. It holds no personal data. */
  cause: string;
  /**
   * - `undeliverable`: this mail can never be sent.
   * - `deferred`: this mail may be accepted later, and others may be accepted now.
   * - `blocked`: no mail is likely to be accepted until the server is back or the operator has fixed something.
   */
  kind: 'undeliverable' | 'deferred' | 'blocked';
}

/** Many servers report a problem with the sender, its account or its quota only in answer to RCPT TO or DATA. */
const ABOUT_THE_SENDER =
  /\b[45]\.(1\.[78]|4\.5)\b|sender|send ?as|from (address|header)|not verified|relay(ing| access| not)|auth(enticat|ori[sz])|sending (quota|limit)/i;
/** No such mailbox or domain, bad syntax, moved, a domain without mail, disabled, or an email that is not ASCII. */
const BAD_RECIPIENT_CODE = /^(556|5\d\d[ -]5\.(1\.(1|2|3|6|10)|2\.1|6\.7))\b/;
/** For servers without enhanced codes. A bare 550 says too little: it is also the answer to a blocked IP. */
const BAD_RECIPIENT_TEXT =
  /^5\d\d(?![ -]5\.7\.).*((no such|unknown|invalid|bad) (user|mailbox|recipient)|(user|mailbox|recipient|address) (is )?(unknown|not found|unavailable|disabled|does not exist)|unroute?able)/is;
/** Refused outright, too large, or in a form that the server cannot take. */
const BAD_MESSAGE_CODE = /^(554|5\d\d[ -]5\.(2\.3|3\.4|6\.\d+))\b/;

/** Each pattern is matched against Nodemailer's error code and message. The first match applies. */
const ADVICE: [RegExp, string][] = [
  [/^EAUTH/, 'Check the user or password in SMTP_URL.'],
  [/self.signed|unable to (verify|get)/, 'To trust its certificate, name the issuer’s file in NODE_EXTRA_CA_CERTS.'],
  [/wrong version number|packet length too long/, 'If this port does not start with TLS, use smtp:// in SMTP_URL.'],
  [/Greeting never received/, 'If this port starts with TLS, use smtps:// in SMTP_URL.'],
  [/^EDNS|ECONNREFUSED|Connection timeout/, 'Check the host and port in SMTP_URL.'],
];

/** Classifies an error. `secrets` are removed from the cause, in case the server's answer quotes them. */
export function failureOf(error: SmtpError, recipient: string, secrets: string[]): Failure {
  const { code, command, response, message } = error;
  const withCode = `${code} ${message}`;
  const advice = ADVICE.find(([pattern]) => pattern.test(response ? `${code}` : withCode))?.[1];
  const summary = response
    ? `The server answered ${command === 'CONN' ? 'the connection' : command} with “${redact(response, recipient, secrets)}”.`
    : `Sending failed: ${withoutOpenSslTrace(redactEmails(message, recipient)) || code}.`;
  return { cause: advice ? `${summary} ${advice}` : summary, kind: kindOf(error, recipient) };
}

function kindOf({ command, response = '', message }: SmtpError, recipient: string): Failure['kind'] {
  if (command === 'API' && /^(Invalid recipient|No recipients)/.test(message)) return 'undeliverable';
  // Emails are removed first, so that one such as sender@relay.example does not match the patterns.
  const answer = redactEmails(response, recipient);
  if ((command !== 'RCPT TO' && command !== 'DATA') || ABOUT_THE_SENDER.test(answer)) return 'blocked';
  if (BAD_RECIPIENT_CODE.test(answer) || BAD_RECIPIENT_TEXT.test(answer)) return 'undeliverable';
  return command === 'DATA' && BAD_MESSAGE_CODE.test(answer) ? 'undeliverable' : 'deferred';
}

/** Keeps only the reason from an OpenSSL error, without the error number and the source location around it. */
function withoutOpenSslTrace(message: string): string {
  return message.replace(/\w+:error:\w+:[^:]*:[^:]*:([^:]*):.*/s, 'TLS: $1');
}
