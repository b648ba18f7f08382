// Finds a password that was put into a URL without percent-encoding. Such a URL often still parses, with a part of the
// password as its host, port or path.

/** Such as `user:password@host/forum@home`, whose last `@` is in the name of a database. */
const AT_IN_DATABASE_NAME = /^postgres(ql)?:\/\/[^/?#]*@[^/?#@]*\/[^/?#:]*$/;
const BARE_PERCENT = /%(?![\da-f]{2})/i;

export function needsPercentEncoding(url: string): boolean {
  const base = withoutQuery(url);
  const userAndPassword = /^\w+:\/\/([^:/]*:.*)@/.exec(base)?.[1] ?? '';
  if (/[/?#]/.test(userAndPassword)) return !AT_IN_DATABASE_NAME.test(base);
  // pg treats a % that starts no valid escape as a literal %. Nodemailer throws.
  if (url.startsWith('postgres') && BARE_PERCENT.test(userAndPassword)) return false;
  try {
    decodeURIComponent(userAndPassword);
    return false;
  } catch {
    return true;
  }
}

/**
 * Strips the query, which may contain an `@`. A `?` counts as its start only with a valid URL before it and a parameter
 * after.
 */
function withoutQuery(url: string): string {
  const base = url.replace(/\?[\w.]+=.*/, '');
  // The URL of a Unix socket has no host.
  return URL.canParse(base.replace('@/', '@localhost/')) ? base : url;
}
