// The bundles that scripts/build.mjs makes from browser/ and public/, each with its messages in the current language.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isLanguage } from '@/lib/core/language/catalogues';
import { inLanguage } from '@/lib/core/language/scope';
import { currentLanguage, ENGLISH } from '@/lib/core/language/translate';
import { memoized } from '@/lib/core/runtime/memoized';
import { paths } from '@/lib/core/urls/paths';
import type { Rendered } from './buffered-response';
import { editorMessages, embedMessages, recentMessages } from './client-messages';
import { cspHash } from './security';
import { packageRoot } from '@/lib/core/runtime/package-files';

interface Tags {
  /** The tag that loads the script of every page. */
  tag: string;
  /** An extra tag for a page that has a passkey form. */
  passkeyTag: string;
  /** For the embed: its inline script followed by `tag`, and its inline stylesheet. Its policy needs both hashes. */
  frame: { tags: string; hash: string; css: string; cssHash: string };
}

export interface BrowserScripts {
  tags(): Tags;
  /** The response for a bundle's URL, if it is one. */
  responseFor(url: string): Rendered | undefined;
}

type Bundles = Record<
  'main' | 'passkey' | 'editor' | 'proof' | 'embed' | 'recent' | 'frame' | 'frame-css' | 'reload-on-change',
  string
>;

/** The scripts of one language. */
interface LocalizedScripts extends Tags, Pick<Bundles, 'embed' | 'recent'> {
  /** The code, by file name. */
  files: Map<string, string>;
}

/** Substitutes values for the globals that a bundle declares but does not define. */
function withGlobals(code: string, globals: Record<string, unknown>): string {
  return code.replace(/\b(THICKET_MESSAGES|EDITOR_BUNDLE|PROOF_BUNDLE)\b/g, (name) => JSON.stringify(globals[name]));
}

function localize(bundles: Bundles, isDevelopment: boolean): LocalizedScripts {
  const files = new Map<string, string>();
  /** A file's name includes its hash and its language, so that any worker can produce the file from the name. */
  function add(name: keyof Bundles, globals = {}): string {
    const code = withGlobals(bundles[name], globals);
    const hash = createHash('sha256').update(code).digest('hex').slice(0, 10);
    const file = `${name}-${hash}${currentLanguage() === ENGLISH ? '' : `.${currentLanguage()}`}.js`;
    files.set(file, code);
    return file;
  }
  const lazy = {
    EDITOR_BUNDLE: `./${add('editor', { THICKET_MESSAGES: editorMessages() })}`,
    PROOF_BUNDLE: `./${add('proof')}`,
  };
  const tagFor = (name: keyof Bundles): string =>
    `<script type="module" src="${paths.script(add(name, lazy))}"></script>`;
  const reloader = `<script src="${paths.script(add('reload-on-change'))}" data-changes="${paths.sourceChanges()}"></script>`;
  const tag = tagFor('main') + (isDevelopment ? reloader : '');
  return {
    files,
    tag,
    passkeyTag: tagFor('passkey'),
    frame: {
      tags: `<script>${bundles.frame}</script>${tag}`,
      hash: cspHash(bundles.frame),
      css: bundles['frame-css'],
      cssHash: cspHash(bundles['frame-css']),
    },
    embed: withGlobals(bundles.embed, { THICKET_MESSAGES: embedMessages() }),
    recent: withGlobals(bundles.recent, { THICKET_MESSAGES: recentMessages() }),
  };
}

function scriptResponse(code: string, cacheControl: string): Rendered {
  const headers = { 'content-type': 'text/javascript; charset=utf-8', 'cache-control': cacheControl };
  return { status: 200, headers, body: Buffer.from(code) };
}

export function loadBrowserScripts(isDevelopment: boolean): BrowserScripts {
  const bundles: Bundles = JSON.parse(readFileSync(join(packageRoot(), 'dist/browser/bundles.json'), 'utf8'));
  const scriptsIn = memoized((language: string) => inLanguage(language, () => localize(bundles, isDevelopment)));
  return {
    tags: () => scriptsIn(currentLanguage()),
    responseFor(url) {
      // Other sites load these from fixed URLs, so browsers must revalidate them.
      const embedded = paths.embedScript.matches(url) ? 'embed' : paths.recentScript.matches(url) && 'recent';
      if (embedded) return scriptResponse(scriptsIn(currentLanguage())[embedded], 'public, max-age=0');
      const file = paths.script.paramIn(url);
      const language = file?.split('.')[1];
      const code = file && scriptsIn(isLanguage(language) ? language : ENGLISH).files.get(file);
      return code ? scriptResponse(code, 'public, max-age=31536000, immutable') : undefined;
    },
  };
}
