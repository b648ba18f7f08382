import type { EditorWords } from '@/lib/core/browser-protocol';

/** The server puts the words here, in the page's language. So a page carries none of them for those who only read. */
declare const THICKET_WORDS: EditorWords;

export const WORDS = THICKET_WORDS;
