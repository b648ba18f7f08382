import type { EditorMessages } from '@/lib/core/browser-protocol';

/** The server replaces this with the messages in the page's language, so the page itself need not carry them. */
declare const THICKET_MESSAGES: EditorMessages;

export const MESSAGES = THICKET_MESSAGES;
