import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { expectText, expectToFit } from './steps.js';

const axeSource = readFileSync(new URL(import.meta.resolve('axe-core/axe.min.js')), 'utf8');

export const markup = (field) => `<b class="injected">${field}</b>`;

/** Waits for the texts, and checks the page as it then is, in light and in dark. Returns axe's lesser findings. */
export async function check(page, ...texts) {
  for (const text of texts) await expectText(page, text);
  await page.locator('.loading, [aria-busy=true]').first().waitFor({ state: 'detached' });
  expect(await page.locator('.injected').count()).to.equal(0);
  await expectToFit(page);
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axeSource);
  const lesser = [];
  for (const [colorScheme, rules] of [
    ['dark', { runOnly: ['color-contrast'] }],
    ['light', {}],
  ]) {
    await page.emulateMedia({ colorScheme });
    const options = JSON.stringify({ ...rules, resultTypes: ['violations'], preload: false });
    const violations = await page.evaluate(`axe.run(${options}).then((found) => found.violations)`);
    const serious = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`));
    expect(serious, `${texts[0]}, ${colorScheme}`).to.deep.equal([]);
    lesser.push(...violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`));
  }
  return lesser;
}
