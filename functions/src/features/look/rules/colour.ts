/** Hue in degrees; saturation and lightness from 0 to 1. */
export interface Hsl {
  readonly h: number;
  readonly s: number;
  readonly l: number;
}

export function isColour(text: string): boolean {
  return /^#[\da-f]{6}$/i.test(text);
}

function channelsOf(hex: string): [number, number, number] {
  const at = (start: number): number => parseInt(hex.slice(start, start + 2), 16) / 255;
  return [at(1), at(3), at(5)];
}

export function hslOf(hex: string): Hsl {
  const [r, g, b] = channelsOf(hex);
  const [most, least] = [Math.max(r, g, b), Math.min(r, g, b)];
  const [range, l] = [most - least, (most + least) / 2];
  if (range === 0) return { h: 0, s: 0, l };
  const sixths =
    most === r ? (g - b) / range : most === g ? (b - r) / range + 2 : (r - g) / range + 4;
  return { h: (sixths * 60 + 360) % 360, s: Math.min(1, range / (1 - Math.abs(2 * l - 1))), l };
}

function hexFrom(channels: readonly number[]): string {
  const digits = (value: number): string =>
    Math.round(value * 255)
      .toString(16)
      .padStart(2, '0');
  return `#${channels.map(digits).join('')}`;
}

/** With this share of the other colour. */
export function mix(hex: string, other: string, share: number): string {
  const to = channelsOf(other);
  return hexFrom(channelsOf(hex).map((from, n) => from + share * ((to[n] ?? 0) - from)));
}

export function hexOf({ h, s, l: unbounded }: Hsl): string {
  const l = Math.min(1, Math.max(0, unbounded));
  const channel = (n: number): number => {
    const k = (n + h / 30) % 12;
    return l - s * Math.min(l, 1 - l) * Math.max(-1, Math.min(k - 3, 9 - k, 1));
  };
  return hexFrom([0, 8, 4].map(channel));
}

/** Relative luminance, as WCAG 2 defines it. */
export function luminanceOf(hex: string): number {
  const linear = (value: number): number =>
    value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
  const [r, g, b] = channelsOf(hex);
  return 0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b);
}

export function contrastOf(a: string, b: string): number {
  const ratio = (luminanceOf(a) + 0.05) / (luminanceOf(b) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

/** The first shade that will do, on the way from this colour to white (1) or black (-1). */
export function shadeUntil(from: Hsl, way: 1 | -1, willDo: (hex: string) => boolean): string {
  for (let step = 0; step < 200; step++) {
    const hex = hexOf({ ...from, l: from.l + (way * step) / 200 });
    if (willDo(hex)) return hex;
  }
  return way === 1 ? '#ffffff' : '#000000';
}
