import { expect } from 'chai';
import { describeInBrowser } from './browser.js';
import { useDrop } from './drop.js';
import { button, centreOf, desktop, expectText, phone, press, stopClock } from './steps.js';

describeInBrowser('a click that was meant for something else', (open) => {
  const shop = useDrop(open);

  /** Gives the paths that the page writes to from now on. */
  async function watchWrites(page) {
    await page.evaluate(`{
      const { fetch } = window;
      window.writes = [];
      window.fetch = (url, call) => (call.method !== 'GET' && writes.push(new URL(url).pathname), fetch(url, call));
    }`);
    return () => page.evaluate('writes');
  }

  const tablet = { viewport: { width: 768, height: 1024 } };
  for (const [width, options] of Object.entries({ phone, tablet, desktop })) {
    it(`neither pays nor cancels 150 to 400 ms after "Place order", at ${width} width`, async () => {
      const { buyer, page } = await shop.enter(options);
      await press(page, 'Add Enamel camp mug');
      const at = await centreOf(button(page, 'Place order'));
      await stopClock(page);
      const writes = await watchWrites(page);
      const tap = ({ x, y }) =>
        options.hasTouch ? page.touchscreen.tap(x, y) : page.mouse.click(x, y);
      await tap(at);
      await expectText(page, 'Your order');
      await page.locator('.working').waitFor({ state: 'detached' });
      for (const gapMs of [150, 250]) {
        await page.clock.runFor(gapMs);
        await tap(at);
        // Wherever a layout puts them, they are not to be pressed yet.
        for (const name of ['Pay $18.50', 'Cancel order']) {
          const { x, y } = await button(page, name).boundingBox();
          await tap({ x: x + 20, y: y + 20 });
        }
      }
      expect(await writes()).to.deep.equal(['/orders']);
      expect((await buyer.ok('GET', '/orders')).map((order) => order.status)).to.deep.equal([
        'pending',
      ]);
    });
  }

  it('does not remove the line that moves up when one is removed', async () => {
    const { page } = await shop.enter(desktop);
    for (const name of ['Add Enamel camp mug', 'Add Pocket notebooks']) await press(page, name);
    await expectText(page, '2 of 4 units');
    const { x, y } = await centreOf(button(page, 'Remove one Enamel camp mug'));
    await stopClock(page);
    const writes = await watchWrites(page);
    await page.mouse.click(x, y);
    await expectText(page, '1 of 4 units');
    await page.locator('.working').waitFor({ state: 'detached' });
    await page.clock.runFor(300);
    await page.mouse.click(x, y);
    expect(await writes()).to.have.length(1);
    await page.clock.runFor(600);
    await page.mouse.click(x, y);
    expect(await writes()).to.have.length(2);
  });

  it('does not confirm a refund that the console has only just asked about', async () => {
    const buyer = await shop.newBuyer();
    await buyer.buy({ [shop.ids['FN-HAT']]: 1 });
    const admin = await shop.console('orders', phone);
    const at = await centreOf(button(admin, `Refund: ${buyer.username}`));
    await stopClock(admin);
    const writes = await watchWrites(admin);
    await admin.touchscreen.tap(at.x, at.y);
    const { x, y } = await button(admin, 'Refund $29.00').boundingBox();
    await admin.clock.runFor(400);
    await admin.touchscreen.tap(x + 20, y + 20);
    expect(await writes()).to.deep.equal([]);
  });
});
