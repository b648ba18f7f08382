// The published types of these plugins are for an older markdown-it.
declare module 'markdown-it-footnote' {
  export default function footnote(markdown: import('markdown-it').MarkdownIt): void;
}

declare module 'markdown-it-container' {
  export default function container(markdown: import('markdown-it').MarkdownIt, name: string): void;
}

declare module 'markdown-it-emoji/lib/data/full.mjs' {
  /** Each emoji by its name on GitHub. */
  const emoji: Record<string, string>;
  export default emoji;
}
