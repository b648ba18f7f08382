// Removes personal data and secrets from a mail server's answer, which may quote them, before it is logged or stored.
import { oneLine } from '@/lib/core/input';

const GAP = '…';
const MAX_ANSWER_LENGTH = 300;

const EMAIL = /<[^<>]*>|[^\s<>]+@[^\s<>]+/g;
const URL_OR_QUOTATION = /\w+:\/\/\S+|"[^"]*"/g;
const IP = /\b(\d{1,3}\.){3}\d{1,3}\b|\b[\da-f]{1,4}(:[\da-f]{0,4}){2,7}/gi;
/** A token, or credentials in base64. */
const LONG_CODE = /[\w+/=]{32,}|[\w+/]+={1,2}(?!\S)/g;

/** Removes every email, and the recipient's domain. */
export function redactEmails(text: string, recipient: string): string {
  return redactLiteral(text.replace(EMAIL, GAP), recipient.slice(recipient.lastIndexOf('@') + 1));
}

/**
 * Like `redactEmails`, but also removes the recipient's mailbox name, `secrets`, URLs, quotations and IPs, and returns
 * one short line.
 */
export function redact(answer: string, recipient: string, secrets: string[]): string {
  // The reply code and the enhanced code stay, even if a mailbox is named "550" or "1".
  const codes = /^\d{3}([ -]\d\.\d+\.\d+)?/.exec(answer)?.[0] ?? '';
  const literals = [...secrets, recipient.slice(0, recipient.lastIndexOf('@'))];
  const text = redactEmails(answer.slice(codes.length, 10 * MAX_ANSWER_LENGTH), recipient).replace(
    URL_OR_QUOTATION,
    GAP,
  );
  const redacted = literals.reduce(redactLiteral, text).replace(IP, GAP).replace(LONG_CODE, GAP);
  return oneLine(codes + redacted).slice(0, MAX_ANSWER_LENGTH);
}

function redactLiteral(text: string, word: string): string {
  if (!word) return text;
  const literal = word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return text.replace(new RegExp(`(?<!\\w)${literal}(?!\\w)`, 'gi'), GAP);
}
