import type { Choices } from '../model.js';
import { contrastOf, hexOf, hslOf, luminanceOf, mix, shadeUntil, type Hsl } from './colour.js';

/** WCAG's level AA, for text and for the edges of controls. */
const least = { text: 4.5, edge: 3 };
const hues = { good: 152, warn: 38, bad: 354 };

/** By the names of the storefront's custom properties. */
export type Palette = Record<
  | `${keyof typeof hues}${'' | '-soft'}`
  | `${'' | 'on-'}${'accent' | 'fill'}`
  | `under-${'dark' | 'light'}`
  | 'is-dark'
  | 'page'
  | 'card'
  | 'sunk'
  | 'tint'
  | 'line'
  | 'edge'
  | 'text'
  | 'muted'
  | 'color-scheme',
  string
>;

export type Scheme = 'light' | 'dark';
type Colours = Pick<Choices, 'colour' | 'background'>;

const muted = (colour: Hsl, most: number): Hsl => ({ ...colour, s: Math.min(colour.s, most) });

/** Surfaces are kept near white or near black, so that some shade of any hue reads on them all. */
function paletteOn(ground: Hsl, brand: Hsl, isDark: boolean): Palette {
  const ink = isDark ? 1 : -1;
  const surface = (colour: Hsl, slack: number = 0): string =>
    shadeUntil(colour, isDark ? -1 : 1, (hex) =>
      isDark ? luminanceOf(hex) <= 0.02 + slack / 4 : luminanceOf(hex) >= 0.78 - slack,
    );
  const page = surface(ground);
  const base = hslOf(page);
  const beside = (by: number): Hsl => ({ ...muted(base, 0.4), l: base.l + ink * by });
  const soft = (colour: Hsl): string =>
    surface({ ...muted(colour, isDark ? 0.3 : 0.6), l: isDark ? 0.16 : 0.93 }, 0.08);
  // In the dark, more than a trace of a bright colour turns to mud.
  const tint = mix(
    isDark ? hexOf(beside(0.06)) : page,
    hexOf({ ...brand, l: 0.5 }),
    isDark ? 0.03 : 0.11,
  );
  const surfaces = {
    page,
    card: isDark ? surface(beside(0.04), 0.04) : '#ffffff',
    sunk: surface(beside(isDark ? 0.08 : 0.05), 0.08),
    tint: surface(hslOf(tint), 0.08),
    'good-soft': soft({ h: hues.good, s: 0.4, l: 0 }),
    'warn-soft': soft({ h: hues.warn, s: 1, l: 0 }),
    'bad-soft': soft({ h: hues.bad, s: 1, l: 0 }),
  };
  const readable = (colour: Hsl, ratio: number = least.text): string =>
    shadeUntil(colour, ink, (hex) =>
      Object.values(surfaces).every((under) => contrastOf(hex, under) >= ratio),
    );
  const grey = (l: number): Hsl => ({ ...muted(base, 0.08), l: isDark ? 1 - l : l });
  const status = (h: number): string => readable({ h, s: 0.65, l: isDark ? 0.68 : 0.4 });
  // A black brand would stop at a dull grey, which looks like a button that is off.
  const isInky = isDark && brand.s < 0.15;
  const accent = readable(isInky ? { ...brand, l: Math.max(brand.l, 0.88) } : brand);
  // A yellow that is too pale for a link still makes a good button.
  const fill = contrastOf(hexOf(brand), page) >= (isDark ? 3 : 1.2) ? hexOf(brand) : accent;
  const on = (under: string): string =>
    contrastOf('#ffffff', under) >= least.text ? '#ffffff' : '#000000';
  return {
    ...surfaces,
    line: hexOf({ ...muted(base, 0.2), l: base.l + ink * 0.12 }),
    edge: readable(grey(0.6), least.edge),
    text: readable(grey(0.1)),
    muted: readable(grey(0.36)),
    accent,
    'on-accent': on(accent),
    fill,
    'on-fill': on(fill),
    good: status(hues.good),
    warn: status(hues.warn),
    bad: status(hues.bad),
    'under-dark': isDark ? '#ffffff' : 'transparent',
    'under-light': isDark ? 'transparent' : '#1a1a1a',
    'is-dark': isDark ? '1' : '0',
    'color-scheme': isDark ? 'dark' : 'light',
  };
}

/**
 * Every shade of the storefront, from one or two colours. Each is kept where it can be read, and
 * otherwise made lighter or darker. A dark background makes a shop that is dark in both schemes.
 */
export function paletteOf({ colour, background }: Colours, scheme: Scheme): Palette {
  const ground = background
    ? hslOf(background)
    : { ...muted(hslOf(colour ?? '#000000'), 0.3), l: 0.98 };
  const brand = colour ? hslOf(colour) : { ...muted(ground, 0.12), l: 0.14 };
  if (luminanceOf(hexOf(ground)) < 0.18) return paletteOn(ground, brand, true);
  if (scheme === 'light') return paletteOn(ground, brand, false);
  return paletteOn({ ...muted(brand, 0.12), l: 0.075 }, brand, true);
}
