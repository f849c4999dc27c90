import { maxPictureBytes, type Slot } from '../../lib/features/look/model.js';

/** Twice what the storefront gives each, for a sharp screen. */
const longestSides: Record<Slot, number> = { logo: 640, cover: 1_800 };
const svg = 'image/svg+xml';

async function decode(file: File): Promise<HTMLImageElement> {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  try {
    await image.decode();
    return image;
  } catch {
    throw new Error(`This browser cannot read ${file.name} as a picture. Choose a JPEG or a PNG`);
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

function draw(image: HTMLImageElement, slot: Slot, longestSide: number): Promise<Blob> {
  // An SVG may state no size.
  const [width, height] = [image.naturalWidth || 300, image.naturalHeight || 150];
  const scaled = (side: number): number =>
    Math.max(1, Math.round((side * longestSide) / Math.max(width, height)));
  const canvas = new OffscreenCanvas(scaled(width), scaled(height));
  const context = canvas.getContext('2d');
  if (!context) throw new Error('This browser cannot scale pictures');
  if (slot === 'cover') {
    // JPEG would make what is clear black.
    context.fillStyle = '#fff';
    context.fillRect(0, 0, canvas.width, canvas.height);
  }
  context.imageSmoothingQuality = 'high';
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({
    type: slot === 'logo' ? 'image/png' : 'image/jpeg',
    quality: 0.82,
  });
}

/**
 * The file as the shop can take it. Drawing it anew also turns a photo upright and drops the place
 * where it was taken. A cover always becomes a JPEG, which every app can show in a link's preview.
 */
export async function fitPicture(file: File, slot: Slot): Promise<Blob> {
  const image = await decode(file);
  const isDrawing = file.type === svg;
  if (isDrawing && slot === 'logo' && file.size <= maxPictureBytes) {
    return new Blob([await file.arrayBuffer()], { type: svg });
  }
  const ownSide = isDrawing ? Infinity : Math.max(image.naturalWidth, image.naturalHeight);
  for (let side = Math.min(ownSide, longestSides[slot]); ; side *= 0.8) {
    const picture = await draw(image, slot, side);
    if (picture.size <= maxPictureBytes) return picture;
  }
}
