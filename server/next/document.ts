// The last step of making a page: Next's runtime and payload come out, and our script and the comments go in.
// Next has no setting for this, so it is done on the text, and document.test.ts holds it to the installed version.
// People's text cannot match these patterns: "<" is escaped in it, and it has no element with an id.

const NEXT_SCRIPTS = /<script\b[^>]*>[^<]*<\/script>|<link rel="preload" as="script"[^>]*>/g;
const THREAD = /<div id="thread"[^>]*>/;
/** The scripts go before this, because an inline one that follows a stylesheet has to wait for it. */
const STYLESHEET = /<link rel="stylesheet"|<style>|<\/head>/;

/** The page in pieces: what comes before the comments, those, and the rest. */
export function finishDocument(html: string, scriptTags: string, comments?: Buffer[]): Buffer[] {
  const page = html.replace(NEXT_SCRIPTS, '').replace(STYLESHEET, (found) => scriptTags + found);
  if (!comments) return [Buffer.from(page)];
  const thread = THREAD.exec(page);
  if (!thread) throw new Error('The page has no place for its comments');
  const inside = thread.index + thread[0].length;
  return [Buffer.from(page.slice(0, inside)), ...comments, Buffer.from(page.slice(inside))];
}
