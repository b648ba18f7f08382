/** Escapes whatever could end the description, or turn into markup. */
export function imageMarkdown(description: string, path: string): string {
  return `![${description.replace(/[\\[\]`*_~<&|$]/g, '\\$&')}](${path})`;
}
