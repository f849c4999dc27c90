// `npm run pictures` takes the manual's pictures again, from the views that the whole-drop test
// shows. Given a folder of that test's screenshots, it only crops those.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageRoot } from '../../../scripts/lib/paths.js';
import { launch } from './browser.js';

const wide = (view, top, height) => [
  { file: `${view}-1280-light.png`, left: 48, top, width: 1184, height },
];
const phones = (...views) =>
  views.map((view) => ({
    file: `${view}-390-light.png`,
    left: 0,
    top: 0,
    width: 390,
    height: 844,
  }));

/** Each picture is these parts of screenshots, side by side. */
const pictures = {
  storefront: phones('shop-before-opening', 'shop-product', 'shop-won', 'shop-paid'),
  setup: wide('setup-empty', 0, 670),
  import: wide('setup-import', 290, 850),
  look: wide('setup-look', 230, 820),
  selling: wide('setup-selling', 230, 1000),
  rehearsal: wide('setup-rehearsal', 230, 880),
  checklist: wide('setup-checklist', 230, 900),
  overview: wide('console-overview', 0, 820),
  packing: wide('console-packing', 0, 730),
  'next-sale': wide('console-next-sale', 0, 800),
};

/** Runs in the browser, which is the only encoder of pictures that the project has. */
async function draw(parts) {
  const gap = 24;
  const canvas = globalThis.document.createElement('canvas');
  canvas.width = parts.reduce((sum, { width }) => sum + width + gap, -gap);
  canvas.height = Math.max(...parts.map(({ height }) => height));
  const context = canvas.getContext('2d');
  context.strokeStyle = '#c8ccd4';
  let x = 0;
  for (const { url, left, top, width, height } of parts) {
    const image = await globalThis.createImageBitmap(await (await fetch(url)).blob());
    const shown = Math.min(height, image.height - top);
    context.drawImage(image, left, top, width, shown, x, 0, width, shown);
    context.strokeRect(x + 0.5, 0.5, width - 1, shown - 1);
    x += width + gap;
  }
  return canvas.toDataURL('image/webp', 0.9).split(',')[1];
}

async function crop(dir) {
  const browser = await launch();
  try {
    const page = await browser.newPage();
    for (const [name, parts] of Object.entries(pictures)) {
      const loaded = parts.map((part) => ({
        ...part,
        url: `data:image/png;base64,${readFileSync(join(dir, part.file), 'base64')}`,
      }));
      const file = join(packageRoot, 'docs/pictures', `${name}.webp`);
      writeFileSync(file, await page.evaluate(draw, loaded), 'base64');
    }
  } finally {
    await browser.close();
  }
}

const given = process.argv[2];
const dir = given ?? mkdtempSync(join(tmpdir(), 'rush-shop-pictures-'));
try {
  if (!given) {
    execFileSync('npm', ['test', '--', 'functions/test/browser/whole-drop.test.js'], {
      cwd: packageRoot,
      env: { ...process.env, SCREENSHOTS_DIR: dir, REQUIRE_BROWSER: '1' },
      stdio: 'inherit',
    });
  }
  await crop(dir);
} finally {
  if (!given) rmSync(dir, { recursive: true });
}
