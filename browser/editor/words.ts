import type { EditorWords } from '@/lib/core/browser-protocol';

/** The server replaces this with the messages in the page's language, so the page itself need not carry them. */
declare const THICKET_WORDS: EditorWords;

export const WORDS = THICKET_WORDS;
