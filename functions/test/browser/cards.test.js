import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { Purchase } from '../support/purchase.js';
import { useCardShop } from '../support/cards.js';
import { describeInBrowser } from './browser.js';
import { check, markup } from './check.js';
import { button, centreOf, expectText, phone, press, signIn, stopClock } from './steps.js';

describeInBrowser('paying by card in the storefront', (open) => {
  const shop = useCardShop({ settings: { shipping_countries: ['GB'] } });
  const enter = async ({ buyer }) =>
    signIn(
      await open(`${shop.api.url}/shop/`, { ...phone, origins: [shop.stripe.url] }),
      buyer.username,
    );
  const failAt = (wanted) =>
    (shop.stripe.faultFor = (endpoint) => (endpoint.startsWith(wanted) ? 'busy' : undefined));
  const recover = () => (shop.stripe.faultFor = () => undefined);

  /** Sees the page's calls to a step, and cuts the shop's Retry-After to a second. */
  async function watch(page, step) {
    const urls = [];
    await page.route(`**/orders/*/${step}`, async (route) => {
      urls.push(route.request().url());
      const response = await route.fetch();
      const headers = response.headers();
      await route.fulfill({
        response,
        headers: { ...headers, ...(headers['retry-after'] && { 'retry-after': '1' }) },
      });
    });
    return urls;
  }

  it("keeps trying at Stripe's rate limit, and leads through a declined card to a paid order", async () => {
    const purchase = await Purchase.place(shop);
    const page = await enter(purchase);
    await watch(page, 'checkout');
    failAt('POST /checkout');
    await press(page, 'Pay $10.00');
    await check(page, 'Your order is kept');
    recover();
    await check(page, 'This is not Stripe');

    await press(page, 'Have the card declined');
    await check(page, 'The card was declined', 'Your order is kept until');
    await page.getByLabel('Address').fill(markup('line1'));
    await press(page, 'Pretend to pay 10.00 USD');
    await check(page, 'Your order is paid', markup('line1'), 'United Kingdom');
    await shop.root.ok('POST', `/admin/orders/${purchase.id}/refund`);
    await page.reload();
    await check(page, 'Your last order was refunded. A card payment can take');
  });

  it('says how long the queue for the page will be, and when the shop cannot take cards', async () => {
    const page = await enter(await Purchase.place(shop));
    const headers = { 'Retry-After': '1', 'X-Wait-Seconds': '34' };
    const json = { code: 'PAYMENT_UNAVAILABLE', message: '' };
    await page.route('**/checkout', (route) => route.fulfill({ status: 503, headers, json }));
    await press(page, 'Pay $10.00');
    await check(page, 'in the queue for the payment page: about 40 seconds');
    shop.stripe.gate.hasExpired = true;
    await page.unroute('**/checkout');
    await check(page, 'The shop cannot take cards just now');
  });

  it('lets a buyer cancel while waiting for the page', async () => {
    const page = await enter(await Purchase.place(shop));
    failAt('POST /checkout');
    await press(page, 'Pay $10.00');
    await expectText(page, 'Your order is kept');
    await press(page, 'Cancel order');
    await expectText(page, 'Your last order was cancelled');
  });

  it('asks Stripe after the Back button, whether the page is loaded again or was kept', async () => {
    const purchase = await Purchase.place(shop);
    const page = await enter(purchase);
    const confirms = await watch(page, 'confirm');
    await press(page, 'Pay $10.00');
    await expectText(page, 'This is not Stripe');
    await page.goBack();
    await centreOf(button(page, 'Pay $10.00'));
    await check(page, 'No payment has come through yet');
    expect(confirms).to.have.length(1);

    await purchase.checkOut();
    purchase.pay();
    failAt('GET /checkout');
    // Playwright turns the browser's back-forward cache off.
    await page.evaluate(`dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true }))`);
    await expectText(page, 'cannot be checked just now');
    recover();
    await expectText(page, 'Your order is paid');
  });

  it('offers no payment past the deadline, while the page is being closed', async () => {
    const purchase = await Purchase.open(shop);
    await purchase.makeOverdue();
    failAt('');
    const page = await enter(purchase);
    await check(page, 'Time is up');
    expect(await button(page, 'Pay $10.00').count()).to.equal(0);
    recover();
    await shop.runJobs();
    await expectText(page, 'expired unpaid');
  });

  it('neither pays nor cancels on a double click, and says when Stripe will not take an order', async () => {
    await shop.root.ok('PATCH', '/admin/items/2', { price: 100_000_000 });
    const page = await enter({ buyer: await shop.newBuyer() });
    const calls = [await watch(page, 'checkout'), await watch(page, 'cancel')];
    await press(page, 'Add Item 2');
    const { x, y } = await centreOf(button(page, 'Place order'));
    await stopClock(page);
    await page.mouse.click(x, y);
    const choices = page.locator('.choices button');
    await choices.first().waitFor();
    await page.locator('.working').waitFor({ state: 'detached' });
    await choices.evaluateAll((both) => both.forEach((one) => one.click()));
    await page.clock.resume();
    await sleep(600);
    expect(calls).to.deep.equal([[], []]);
    await press(page, 'Pay $1,000,000.00');
    await check(page, 'cannot be paid by card (The total has over eight digits');
  });
});
