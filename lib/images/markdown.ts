/** Escapes whatever could end the description, or turn into markup. */
export function escapeDescription(description: string): string {
  return description.replace(/[\\[\]`*_~<&|$]/g, '\\$&');
}

export function imageMarkdown(description: string, path: string): string {
  return `![${escapeDescription(description)}](${path})`;
}
