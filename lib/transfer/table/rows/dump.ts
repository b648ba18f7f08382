// PostgreSQL and MySQL write tab-separated text without quotes, and with a backslash before tabs and line ends.

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', '\\': '\\' };

/** `head` is the start of a tab-separated file. */
export function isDump(head: string): boolean {
  const needsQuotes = /^"|\t"[^\t]*(""|\n)[^\t]*"[\t\r\n]/.test(head);
  if (needsQuotes) return false;
  if (/\t\\N[\t\r\n]/.test(head)) return true;
  // MySQL's client writes NULL, but so do tools that escape nothing. An unknown escape sequence indicates the latter.
  return /\tNULL[\t\r\n]/.test(head) && head.includes('\\n') && !/\\./.test(head.replace(/\\[nrt\\]/g, ''));
}

export function unescaped(cell: string): string {
  return cell.replace(/\\([nrt\\])/g, (_all, letter: string) => ESCAPES[letter] ?? '');
}
