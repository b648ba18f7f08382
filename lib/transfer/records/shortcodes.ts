import { escapeUTF8 } from 'entities';

/** Converts WordPress's caption, code and media shortcodes to HTML. Other shortcodes stay as text. */
export function expandShortcodes(html: string): string {
  return html
    .replace(
      /\[(?:wp_)?caption\b([^[\]]*)\]([^]{0,5000}?)\[\/(?:wp_)?caption\]/g,
      (_all, attributes: string, content: string) => {
        const [, image = '', after = content] =
          /^\s*((?:<a\b[^>]*>\s*)?<img\b[^>]*>(?:\s*<\/a>)?)([^]*)/.exec(content) ?? [];
        const caption = after.trim() || (/caption="([^"]*)"/.exec(attributes)?.[1] ?? '');
        return `<figure>${image}<figcaption>${caption}</figcaption></figure>`;
      },
    )
    .replace(/\[(code|sourcecode)\b[^[\]]*\]\n?([^]{0,50000}?)\[\/\1\]/g, (_all, _name, code: string) => {
      // The editor escapes code in some posts and not in others.
      return `<pre><code>${code.includes('<') ? escapeUTF8(code) : code}</code></pre>`;
    })
    .replace(
      /\[embed\b[^[\]]*\](https?:[^\s[<"]+)\[\/embed\]|\[(?:audio|video|youtube)\b[^[\]]*?(https?:[^\s[\]<"]+)[^[\]]*\](?:\[\/(?:audio|video)\])?/g,
      (_all, embedded?: string, played?: string) => `<a href="${embedded ?? played}">${embedded ?? played}</a>`,
    );
}
