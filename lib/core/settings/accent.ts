// Derives readable shades from the owner's colour. They keep its hue, and change its lightness only as far as they must.
import { lazyPackage } from '../runtime/lazy-package';

const culori = lazyPackage<typeof import('culori')>('culori');

/** The stylesheet's default shades are derived from this colour. */
export const DEFAULT_ACCENT = '#1a6647';

/** `backgrounds` are `--raised` and `--danger-wash` from base.css, against which the accent has the least contrast. */
const SCHEMES = {
  light: { backgrounds: ['#f3f3f0', '#fcedeb'], wash: { l: 0.955, c: 0.02 }, step: -0.005, contrast: 5 },
  dark: { backgrounds: ['#212427', '#35201e'], wash: { l: 0.275, c: 0.03 }, step: 0.005, contrast: 6 },
};

/** Any CSS colour as `#rrggbb`. Undefined for other text. */
export function hexColor(text: string): string | undefined {
  try {
    return culori().formatHex(text.trim().toLowerCase());
  } catch {
    // The parser throws for some malformed functions.
    return undefined;
  }
}

/**
 * `accent` is for links and buttons, and `wash` is a background. The contrast is above WCAG's 4.5, because a button gets
 * brighter under the pointer.
 */
export function shadesOf(hex: string, scheme: keyof typeof SCHEMES): { accent: string; wash: string } {
  const { backgrounds, wash: tint, step, contrast } = SCHEMES[scheme];
  const { clampChroma, formatHex, oklch, wcagContrast } = culori();
  const { l = 0, c = 0, h } = oklch(hex) ?? {};
  const shade = (lightness: number, chroma: number): string =>
    formatHex(clampChroma({ mode: 'oklch', l: lightness, c: chroma, h }, 'oklch'));
  const wash = shade(tint.l, Math.min(c, tint.c));
  const isReadable = (color: string): boolean =>
    [wash, ...backgrounds].every((on) => wcagContrast(color, on) >= contrast);
  let accent = hex;
  // Black and white are readable, so this ends.
  for (let lightness = l; !isReadable(accent);) accent = shade((lightness += step), c);
  return { accent, wash };
}

let latest = { hex: DEFAULT_ACCENT, css: '' };

/** The CSS rule that sets the accent colour. It is empty for the default. */
export function accentCss(hex: string): string {
  if (hex === DEFAULT_ACCENT) return '';
  if (hex !== latest.hex) {
    const [light, dark] = [shadesOf(hex, 'light'), shadesOf(hex, 'dark')];
    const variables = `--accent-light:${light.accent};--accent-dark:${dark.accent};--wash-light:${light.wash};--wash-dark:${dark.wash}`;
    latest = { hex, css: `:root{${variables}}` };
  }
  return latest.css;
}
