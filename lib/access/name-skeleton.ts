import unhomoglyph from 'unhomoglyph';

/** This character looks like a space, but Unicode counts it as neither a space nor invisible. */
export const BRAILLE_BLANK = '\u2800';

function lookAlikeOf(character: string): string {
  const look = unhomoglyph(character);
  // Unicode maps every capital that looks like I to a small l.
  return look === 'l' && /\p{Lu}/u.test(character) ? 'I' : look;
}

/**
 * Replaces each character with its look-alike from Unicode's confusables (UTS #39). ASCII is left alone, because
 * readers can tell "bam" from "barn".
 */
export function skeletonOf(name: string): string {
  return name
    .normalize('NFKD')
    .replaceAll(BRAILLE_BLANK, ' ')
    .replace(/\P{ASCII}/gu, lookAlikeOf);
}
