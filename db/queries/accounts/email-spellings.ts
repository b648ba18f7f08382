// An internationalised domain has two spellings: bücher.example and xn--bcher-kva.example. An email address is stored
// as it was given, and is found by either.
import { domainToASCII, domainToUnicode } from 'node:url';

const INTERNATIONAL = /[^\p{ASCII}]|(^|\.)xn--/u;
/** The URL parser would cut or decode a domain at some of the other ASCII characters. */
const DOMAIN = /^([a-z0-9.-]|[^\p{ASCII}])+$/u;

function withDomain(email: string, convert: (domain: string) => string): string {
  const start = email.lastIndexOf('@') + 1;
  const domain = email.slice(start);
  const converted = start > 0 && INTERNATIONAL.test(domain) && DOMAIN.test(domain) && convert(domain);
  return converted ? email.slice(0, start) + converted : email;
}

/** The spelling that locks, rate limits and comparisons use. `email` is in lower case. */
export function asciiEmail(email: string): string {
  return withDomain(email, domainToASCII);
}

export function spellingsOfEmail(email: string): string[] {
  const [ascii, unicode] = [asciiEmail(email), withDomain(email, domainToUnicode)];
  // Malformed punycode can decode to somebody else's domain.
  return [...new Set([email, ascii, asciiEmail(unicode) === ascii ? unicode : email])];
}
