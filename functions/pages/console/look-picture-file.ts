import { maxPictureBytes, type Slot } from '../../lib/features/look/model.js';

/** A side is twice what the storefront gives it, for a sharp screen. JPEG makes what is clear black. */
const forms: Record<Slot, { longestSide: number; type: string; ground: string }> = {
  logo: { longestSide: 640, type: 'image/png', ground: 'transparent' },
  cover: { longestSide: 1_800, type: 'image/jpeg', ground: '#fff' },
};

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

type Box = readonly [left: number, top: number, width: number, height: number];

function draw(
  source: HTMLImageElement | OffscreenCanvas,
  longestSide: number,
  ground: string,
): OffscreenCanvasRenderingContext2D {
  // An SVG may state no size.
  const [width, height] = [source.width || 300, source.height || 150];
  const scaled = (side: number): number =>
    Math.max(1, Math.round((side * longestSide) / Math.max(width, height)));
  const context = blank(scaled(width), scaled(height));
  const whole: Box = [0, 0, context.canvas.width, context.canvas.height];
  context.fillStyle = ground;
  context.fillRect(...whole);
  context.imageSmoothingQuality = 'high';
  context.drawImage(source, ...whole);
  return context;
}

function blank(width: number, height: number): OffscreenCanvasRenderingContext2D {
  const context = new OffscreenCanvas(width, height).getContext('2d');
  if (!context) throw new Error('This browser cannot scale pictures');
  return context;
}

/** The part that is not margin. A margin is clear, or white if the picture's corner is. */
function inkIn({ data, width, height }: ImageData): Box {
  const isClear = (at: number): boolean => (data[at + 3] ?? 0) < 8;
  const isWhite = (at: number): boolean =>
    Math.min(data[at] ?? 0, data[at + 1] ?? 0, data[at + 2] ?? 0) > 240;
  const isMargin = isClear(0) ? isClear : isWhite;
  let [left, top, right, bottom] = [width, height, 0, 0];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (isMargin(4 * (y * width + x))) continue;
      left = Math.min(left, x);
      top = Math.min(top, y);
      right = Math.max(right, x + 1);
      bottom = y + 1;
    }
  }
  if (right === 0) return [0, 0, width, height];
  // A white ground shows on the page, and the ink should not touch its edge.
  const room = isClear(0) ? 0 : Math.round(0.15 * Math.min(right - left, bottom - top));
  const [x, y] = [Math.max(0, left - room), Math.max(0, top - room)];
  return [x, y, Math.min(width, right + room) - x, Math.min(height, bottom + room) - y];
}

/** A logo's file is often mostly margin, which would leave it tiny in the header. */
function trimmed(drawn: OffscreenCanvasRenderingContext2D): OffscreenCanvas {
  const { canvas } = drawn;
  const [left, top, width, height] = inkIn(drawn.getImageData(0, 0, canvas.width, canvas.height));
  const context = blank(width, height);
  context.drawImage(canvas, -left, -top);
  return context.canvas;
}

/**
 * The file as the shop can take it. Drawing it anew also turns a photo upright and drops the place
 * where it was taken. It becomes a JPEG or a PNG, since apps draw no SVG in a link's preview.
 */
export async function fitPicture(file: File, slot: Slot): Promise<Blob> {
  const image = await decode(file);
  const { longestSide, type, ground } = forms[slot];
  const ownSide = file.type === 'image/svg+xml' ? Infinity : Math.max(image.width, image.height);
  const drawn = draw(image, Math.min(ownSide, forms.cover.longestSide), ground);
  const source = slot === 'logo' ? trimmed(drawn) : drawn.canvas;
  for (let side = Math.min(Math.max(source.width, source.height), longestSide); ; side *= 0.8) {
    const picture = await draw(source, side, ground).canvas.convertToBlob({ type, quality: 0.82 });
    if (picture.size <= maxPictureBytes) return picture;
  }
}
