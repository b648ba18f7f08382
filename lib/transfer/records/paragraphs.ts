const BLOCK =
  'address|blockquote|caption|center|d[dlt]|div|figcaption|figure|h[1-6]|hr|li|[ou]l|p|section|t(?:able|body|foot|head|[dhr])';
/** Matches elements that keep their line ends or hold no text, and tags that begin or end a block. */
const BOUNDARY = new RegExp(
  `(<pre\\b[^]*?(?:</pre>|$)|<script\\b[^]*?(?:</script>|$)|<style\\b[^]*?(?:</style>|$)|</?(?:${BLOCK})(?:\\s[^<>]*)?/?>)`,
  'i',
);
/** Inside these, one run of text needs no paragraph of its own. */
const HOLDS_TEXT = /^<(address|caption|center|d[dt]|div|figcaption|h[1-6]|li|p|section|t[dh])\b/i;

/** Adds the tags that WordPress adds on display: a blank line starts a paragraph, and a single line end is a <br>. */
export function addParagraphs(html: string): string {
  const parts = html
    .replace(/\r\n?/g, '\n')
    .replace(/<!--[^]*?(-->|$)/g, (comment, end) => (end ? '' : `&lt;${comment.slice(1)}`))
    .split(BOUNDARY);
  return parts
    .map((part, index) => {
      if (index % 2 === 1) return part;
      const runs = part.split(/\n\s*\n/).flatMap((run) => withBreaks(run.trim()) || []);
      if (runs.length === 1 && HOLDS_TEXT.test(parts[index - 1] ?? '')) return runs[0];
      return runs.map((run) => `<p>${run}</p>`).join('\n');
    })
    .join('');
}

function withBreaks(run: string): string {
  return run.replace(/(<br\s*\/?>)[ \t]*\n|<[a-z][^<>]*>|\n/gi, (found, tag) =>
    tag || found === '\n' ? '<br>\n' : found,
  );
}

/** WordPress shows a bare URL in a comment as a link, without storing one. */
export function addLinks(html: string): string {
  return html.replace(
    /<(a|code|pre|script|style)\b[^]*?(?:<\/\1>|$)|<[^<>]*>|\b(https?:\/\/(?:(?!&(?:lt|gt|quot|nbsp);)[!#-;=?-~])+)/gi,
    (found, _tag, url?: string) => {
      if (!url) return found;
      let end = url.length;
      const closesOuter = (): boolean => url[end - 1] === ')' && !url.includes('(');
      while (".,;:!?'".includes(url.charAt(end - 1)) || closesOuter()) end--;
      return `<a href="${url.slice(0, end)}">${url.slice(0, end)}</a>${url.slice(end)}`;
    },
  );
}
