// The published types of these plugins are for an older markdown-it.
declare module 'markdown-it-footnote' {
  export default function footnote(markdown: import('markdown-it').MarkdownIt): void;
}

declare module 'markdown-it-container' {
  export default function container(markdown: import('markdown-it').MarkdownIt, name: string): void;
}
