// The bundles that scripts/build.mjs makes from browser/, and the minified public/embed.js.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { paths } from '@/lib/paths';
import { packageRoot } from '@/lib/site/open';
import type { Rendered } from './buffered-response';

export interface BrowserScripts {
  /** The tag that loads the script of every page. */
  tag: string;
  /** One more, for a page that has a passkey's form. */
  passkeyTag: string;
  /** `tag` for the embed, after the frame's inline script, which its policy allows by this hash. */
  frame: { tags: string; hash: string };
  /** The response for a bundle's URL, if it is one. */
  responseFor(url: string): Rendered | undefined;
}

type Bundles = Record<
  'main' | 'passkey' | 'editor' | 'proof' | 'embed' | 'frame' | 'reload-on-change',
  { file: string; code: string }
>;

function scriptResponse(code: string, cacheControl: string): Rendered {
  const headers = { 'content-type': 'text/javascript', 'cache-control': cacheControl };
  return { status: 200, headers, body: Buffer.from(code) };
}

export function loadBrowserScripts(isDevelopment: boolean): BrowserScripts {
  const bundles: Bundles = JSON.parse(readFileSync(join(packageRoot(), 'dist/browser/bundles.json'), 'utf8'));
  const reloader = `<script src="${paths.script(bundles['reload-on-change'].file)}" data-changes="${paths.sourceChanges()}"></script>`;
  const tag = `<script type="module" src="${paths.script(bundles.main.file)}"></script>${isDevelopment ? reloader : ''}`;
  const { code } = bundles.frame;
  return {
    tag,
    passkeyTag: `<script type="module" src="${paths.script(bundles.passkey.file)}"></script>`,
    frame: { tags: `<script>${code}</script>${tag}`, hash: createHash('sha256').update(code).digest('base64') },
    responseFor(url) {
      // Other sites name this one by a fixed URL, so browsers must ask whether it has changed.
      if (paths.embedScript.matches(url)) return scriptResponse(bundles.embed.code, 'public, max-age=0');
      const bundle = Object.values(bundles).find(({ file }) => file === paths.script.paramIn(url));
      // A bundle's name has the hash of its code.
      return bundle && scriptResponse(bundle.code, 'public, max-age=31536000, immutable');
    },
  };
}
