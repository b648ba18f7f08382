// Detects common passwords. The list is zxcvbn's: the commonest 49,000 of those that Mark Burnett published.
import { lazyPackage } from '../core/runtime/lazy-package';

const zxcvbn = lazyPackage<typeof import('@zxcvbn-ts/language-common')>('@zxcvbn-ts/language-common');

/** The list leaves out runs and repeats, which zxcvbn finds by rules. */
const RUNS = ['abcdefghijklmnopqrstuvwxyz', '01234567890', 'qwertyuiop', 'asdfghjkl'].flatMap((run) => [
  run,
  [...run].reverse().join(''),
]);
const SHORT_REPEAT = /^(.{1,4})\1+$/su;

export function isCommonPassword(password: string): boolean {
  const folded = password.normalize('NFKC').toLowerCase();
  if (SHORT_REPEAT.test(folded) || RUNS.some((run) => run.includes(folded))) return true;
  return zxcvbn().dictionary['passwords-common'].includes(folded);
}
