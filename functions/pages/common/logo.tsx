import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { pictureUrl } from './picture.js';

/** A picture this much wider than it is tall spells the name out already. */
const wordmarkRatio = 2.5;

/** Ink on a clear ground vanishes on a page of its own shade, and so is reversed or backed. */
function inkOf(image: HTMLImageElement): string {
  const side = 32;
  const canvas = new OffscreenCanvas(side, side).getContext('2d');
  if (!canvas) return '';
  let [ink, light, colour] = [0, 0, 0];
  try {
    canvas.drawImage(image, 0, 0, side, side);
    const { data } = canvas.getImageData(0, 0, side, side);
    for (let at = 0; at < data.length; at += 4) {
      const [r = 0, g = 0, b = 0, alpha = 0] = data.subarray(at, at + 4);
      ink += alpha / 255;
      light += (alpha * (0.3 * r + 0.6 * g + 0.1 * b)) / 255 ** 2;
      colour += (alpha * (Math.max(r, g, b) - Math.min(r, g, b))) / 255 ** 2;
    }
  } catch {
    // A browser may refuse to give up an SVG's pixels.
    return '';
  }
  if (ink > 0.98 * side ** 2) return '';
  // Reversing would change a colour's hue.
  if (colour < 0.02 * ink && light < 0.15 * ink) return 'black-ink';
  if (colour < 0.02 * ink && light > 0.95 * ink) return 'white-ink';
  // A badge brings its own ground, unless it is all of one shade.
  const [dark, pale] = ink > 0.7 * side ** 2 ? [0.1, 0.97] : [0.3, 0.85];
  return light < dark * ink ? 'dark-ink' : light > pale * ink ? 'light-ink' : '';
}

interface Seen {
  readonly url: string;
  readonly ink?: string;
  readonly isWordmark?: boolean;
  readonly hasFailed?: boolean;
}

/** The shop's logo and name, or whichever it has. */
export function Logo({ url, name }: { url: string | null; name: string | null }): VNode {
  const [last, setSeen] = useState<Seen>();
  const seen = last?.url === url ? last : undefined;
  const showsName = !url || (seen && !seen.isWordmark);
  return (
    <span class="logo">
      {url && !seen?.hasFailed && (
        <img
          key={url}
          alt=""
          class={seen?.ink}
          src={pictureUrl(url)}
          onError={() => setSeen({ url, hasFailed: true })}
          onLoad={({ currentTarget: image }) => {
            const isWordmark = image.naturalWidth > wordmarkRatio * image.naturalHeight;
            setSeen({ url, isWordmark, ink: inkOf(image) });
          }}
        />
      )}
      {name && <bdi class={showsName ? undefined : 'unseen'}>{name}</bdi>}
    </span>
  );
}
