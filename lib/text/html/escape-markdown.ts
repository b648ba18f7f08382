/** Escapes text so that Markdown shows it unchanged. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/[\\`*[\]<~]|\|(?=\|)|(?<!\w)_|_(?!\w)|&(?=#?\w+;)/g, '\\$&')
    .replace(/^(\s*)([#>+=-])/, '$1\\$2')
    .replace(/^(\s*\d+)([.)]\s)/, '$1\\$2');
}

/** A run of backticks that is longer than any in the code. */
export function ticksAround(code: string): string {
  return '`'.repeat((code.match(/`+/g) ?? []).reduce((max, run) => Math.max(max, run.length), 0) + 1);
}
