// The published types of this plugin are for an older markdown-it.
declare module 'markdown-it-emoji/lib/data/full.mjs' {
  /** Each emoji by its name on GitHub. */
  const emoji: Record<string, string>;
  export default emoji;
}
