import { isUtf8 } from 'node:buffer';
import { hash } from 'node:crypto';
import { Refusal, type Outcome } from '../../engine/index.js';
import { maxPictureSide, type Picture } from './model.js';

const rasterTypes = ['png', 'jpeg', 'webp'];
export const pictureTypes = [...rasterTypes, 'svg+xml'].map((type) => `image/${type}`);

/** What may stand before an XML document's first element. */
const prologPart = /\s+|<\?[^]*?\?>|<!--[^]*?-->|<!DOCTYPE[^[>]*(?:\[[^\]]*\]\s*)?>/y;

/** It may hold a script, which an `img` ignores and the headers that it is served with forbid. */
function isSvg(bytes: Buffer): boolean {
  if (!isUtf8(bytes)) return false;
  const text = bytes.toString();
  let start = (prologPart.lastIndex = 0);
  while (prologPart.test(text)) start = prologPart.lastIndex;
  // Without its namespace, a browser draws nothing.
  return /^<svg\s[^>]*?xmlns\s*=/.test(text.slice(start)) && text.includes('</svg');
}

async function extensionOf(bytes: Buffer): Promise<Outcome<string>> {
  if (isSvg(bytes)) return 'svg';
  const { imageDimensionsFromData } = await import('image-dimensions');
  const { type = '', width = 0, height = 0 } = imageDimensionsFromData(bytes) ?? {};
  if (!rasterTypes.includes(type) || width * height === 0) {
    return new Refusal('INVALID_PICTURE', 'expected a PNG, JPEG, WebP or SVG file');
  }
  if (Math.max(width, height) <= maxPictureSide) return type;
  const detail = `it is ${width} by ${height} pixels, and a side may have ${maxPictureSide}`;
  return new Refusal('INVALID_PICTURE', detail);
}

/** Its type is judged by its bytes, whatever it was sent as. */
export async function pictureIn(bytes: Buffer): Promise<Outcome<Picture>> {
  const extension = await extensionOf(bytes);
  if (extension instanceof Refusal) return extension;
  const file = `${hash('sha256', bytes).slice(0, 24)}.${extension}`;
  return { file, base64: bytes.toString('base64') };
}
