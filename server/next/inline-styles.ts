// The embed carries its styles. A frame starts to load late, and a linked stylesheet would delay its first paint by
// another round trip.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '@/lib/core/runtime/package-files';

const BUILT_STYLESHEET = /<link rel="stylesheet" href="\/_next\/(static\/chunks\/[\w~.-]+\.css)"[^>]*>/g;
/** An embed has no masthead and no footer. A rule that lists several selectors may serve others too, and stays. */
const UNUSED_RULE = /(?<=[{}])\.(?:masthead|brand|site-footer)\b(?:[^{},(]|\([^{}()]*\))*\{[^{}]*\}/g;

interface Stylesheet {
  css: string;
  hash: string;
}

/** A built file's name changes with its contents. */
const stylesheets = new Map<string, Stylesheet>();

export function hashOf(css: string): string {
  return createHash('sha256').update(css).digest('base64');
}

function readStylesheet(file: string): Stylesheet {
  const css = readFileSync(join(packageRoot(), '.next', file), 'utf8').replace(UNUSED_RULE, '');
  const stylesheet = { css, hash: hashOf(css) };
  stylesheets.set(file, stylesheet);
  return stylesheet;
}

/** The page with the build's stylesheets in place of their links, and the hashes by which its policy allows them. */
export function inlineStyles(linked: string): { html: string; hashes: string[] } {
  const hashes: string[] = [];
  const html = linked.replace(BUILT_STYLESHEET, (_, file: string) => {
    const { css, hash } = stylesheets.get(file) ?? readStylesheet(file);
    hashes.push(hash);
    return `<style>${css}</style>`;
  });
  return { html, hashes };
}
