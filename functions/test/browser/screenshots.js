import { join } from 'node:path';
import { expect } from 'chai';
import { check } from './check.js';
import { expectToFit } from './steps.js';

const dir = process.env.SCREENSHOTS_DIR;
const sizes = [
  { width: 390, height: 844 },
  { width: 1280, height: 800 },
];

/**
 * Checks a view, and allows axe no finding at all. If `SCREENSHOTS_DIR` names a folder, it also saves the view there at each size, light
 * and dark, as `NAME-390-light.png`. One that has a dialog open is cut off at the window's edge.
 */
export async function show(page, name, ...texts) {
  expect(await check(page, ...texts), name).to.deep.equal([]);
  if (!dir) return;
  const own = page.viewportSize();
  const fullPage = (await page.locator('dialog[open]').count()) === 0;
  await page.locator('.toast:not(:empty)').waitFor({ state: 'detached' });
  await page.mouse.move(0, 0);
  await page.evaluate('scrollTo(0, 0)');
  for (const size of sizes) {
    await page.setViewportSize(size);
    for (const colorScheme of ['dark', 'light']) {
      await page.emulateMedia({ colorScheme });
      await page.screenshot({
        path: join(dir, `${name}-${size.width}-${colorScheme}.png`),
        fullPage,
      });
    }
    await expectToFit(page);
  }
  await page.setViewportSize(own);
}
