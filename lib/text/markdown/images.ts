// Only a permitted upload becomes an <img>. Any other image becomes a link, so readers fetch nothing from other hosts.
import { escapeUTF8 } from 'entities';
import type { MarkdownIt, Token } from 'markdown-it';
import { imageNameAtEnd, storedImagePath } from '@/lib/core/urls/image-name';
import { envOf, type RenderEnv } from './env';
import { distinctFrom, UNDESCRIBED } from '../html/translate-labels';
import { LINK_REL } from '../html/policy';

/** In CSS pixels. A taller image is shown smaller, and its link leads to the full size. */
const MAX_SHOWN_HEIGHT = 600;

function renderImage(image: Token, { referents }: RenderEnv, { unescapeAll }: MarkdownIt['utils']): string {
  const source = String(image.attrGet('src') ?? '');
  const parts = image.children ?? [];
  const isPlain = parts.every(({ type }) => type === 'text');
  const description = escapeUTF8(
    isPlain ? parts.map(({ content }) => content).join('') : unescapeAll(image.content),
  ).trim();
  const title = image.attrGet('title') ? ` title="${escapeUTF8(String(image.attrGet('title')))}"` : '';
  const { isInLink } = image.meta ?? {};

  const name = imageNameAtEnd(source) ?? '';
  const [width, height] = (name && referents?.images?.[name]) || [];
  if (!width || !height) {
    const label = description || escapeUTF8(source);
    if (isInLink) return title ? `<span${title}>${label}</span>` : label;
    return `<a href="${escapeUTF8(source)}" rel="${LINK_REL}"${title}>${label}</a>`;
  }
  const scale = Math.min(1, MAX_SHOWN_HEIGHT / height);
  const size = `width="${Math.ceil(width * scale)}" height="${Math.round(height * scale)}"`;
  const alt = distinctFrom(UNDESCRIBED, description) || UNDESCRIBED;
  const html = `<img src="${storedImagePath(name)}" alt="${alt}" ${size} loading="lazy"${title}>`;
  return isInLink ? html : `<a href="${storedImagePath(name)}" class="image">${html}</a>`;
}

export function images({ renderer, utils }: MarkdownIt): void {
  renderer.rules.image = (tokens, index, _options, env) => renderImage(tokens[index] as Token, envOf({ env }), utils);
}
