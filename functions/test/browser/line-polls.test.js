import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { lineKey } from '../../lib/features/line/documents.js';
import { eventually } from '../support/shop.js';
import { describeInBrowser } from './browser.js';
import { check, panelOf, useLine } from './line.js';
import { button, click, desktop, expectText, press, signIn } from './steps.js';

describeInBrowser('what a waiting page asks and sends', (open) => {
  const shop = useLine(open);
  const line = { turn_seconds: 600, per_minute: 600 };

  /** A page that waits, and whose timers run only when the test moves its clock. */
  async function waiting(counts = { 'FN-MUG': 1 }, settings = {}) {
    await shop.newLine({ line, ...settings });
    const { buyer, page } = await shop.join(desktop, counts, (page) =>
      Promise.all([page.clock.install(), page.addInitScript(noteRequests)]),
    );
    await expectText(page, '1 × ');
    const stopClock = async () => {
      await page.clock.pauseAt((await page.evaluate('Date.now()')) + 1_000);
      await sleep(300);
    };
    return { buyer, page, stopClock };
  }

  const setHidden = (page, isHidden) =>
    page.evaluate(`Object.defineProperty(document, 'hidden', { value: ${isHidden}, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'))`);

  /** In the page, since the test hears of a request too late to keep the clock from timing it out. */
  function noteRequests() {
    const { fetch } = globalThis;
    globalThis.requests = [];
    globalThis.fetch = (url, options) => {
      const reply = fetch(url, options);
      const end = reply.then((response) => response.clone().text()).catch(() => {});
      globalThis.requests.push({ url, hasToken: 'Access-Token' in options.headers, end });
      return reply;
    };
  }

  /** Counts the page's requests while its clock runs on by that much. */
  async function askedIn(page, allSeconds) {
    const settle = () =>
      page.evaluate('Promise.all(requests.map(({ end }) => end)).then(() => {})');
    await settle();
    await page.evaluate('requests = []');
    for (let seconds = 0; seconds < allSeconds; seconds += 2) {
      await page.clock.fastForward(2_000);
      await settle();
    }
    const asked = {};
    for (const { url, hasToken } of await page.evaluate('requests')) {
      const { pathname, search } = new URL(url);
      const name =
        pathname === '/line' ? pathname + search : pathname.replace(/(carts|items)\/.*/, '$1');
      const key = hasToken ? `${name} with a token` : name;
      asked[key] = (asked[key] ?? 0) + 1;
    }
    return asked;
  }

  it('is mostly what a CDN can answer, at the pace that the server sets', async () => {
    const { page, stopClock } = await waiting(undefined, { sign_up: true });
    await stopClock();
    const asked = await askedIn(page, 130);
    // The account's poll that was due when the wait began is its last.
    const repeated = Object.keys(asked).filter((name) => asked[name] > 1);
    expect(['/line', '/catalogue/products', '/line/me with a token']).to.include.members(repeated);
    expect(asked['/line']).to.be.within(14, 26);
    expect(asked['/catalogue/products']).to.be.within(3, 5);
    expect(asked['/line/me with a token']).to.be.within(1, 2);
    expect(asked['/sale with a token']).to.equal(1);

    await shop.set({ sign_up: false });
    await sleep(1_100);
    await page.clock.resume();
    // With sign-up closed, it goes back to the buyers' route without waiting for the sale's slow poll.
    await Promise.all([
      page.waitForRequest(`${shop.api.url}/products?*`),
      page.clock.fastForward(31_000),
    ]);
  });

  it('goes on in a hidden tab, whose title tells of the turn', async () => {
    const { buyer, page, stopClock } = await waiting();
    await stopClock();
    await setHidden(page, true);
    await shop.editLine({ paused: false });
    await shop.becomes(buyer, 'called');
    await eventually(async () => {
      await askedIn(page, 8);
      expect(await page.title()).to.match(/^It is your turn/);
    });
  });

  it('sends only what the buyer changed here, and follows what they chose on another device', async () => {
    await shop.newLine({ line, sign_up: true });
    const [buyer] = await shop.crowd(1, { 'FN-NOTES': 1 });
    const page = await open(`${shop.api.url}/shop/`, desktop);
    await press(page, 'Add Enamel camp mug');
    await click(page.getByText('password').first());
    await signIn(page.getByRole('dialog'), buyer.username);
    await shop.wishes(buyer, { 'FN-NOTES': 1, 'FN-MUG': 1 });
    await expectText(page, '2 of 4 units');

    let sent = 0;
    page.on(
      'request',
      (request) => (sent += request.method() === 'POST' && request.url().endsWith('/line')),
    );
    await shop.wish(buyer, { 'FN-HAT': 1 });
    await page.reload();
    await expectText(page.getByRole('complementary'), '1 × First frost beanie');
    await press(page, 'Remove one First frost beanie');
    await expectText(page, 'Your cart is empty');
    await page.reload();
    await check(page, 'Your place is still for:\n1 × First frost beanie', 'Your cart is empty');
    await press(page, 'Put this back in my cart');
    await expectText(page, '1 of 4 units');
    expect(sent).to.equal(0);

    await page.route('**/line', (route) =>
      route.request().method() === 'GET'
        ? route.continue()
        : route.fulfill({
            status: 503,
            headers: { 'Retry-After': '60' },
            json: { code: 'BOT_CHECK_UNAVAILABLE' },
          }),
    );
    await press(page, 'Add Enamel camp mug');
    for (const text of ['cannot be made just now', '2 of 4 units', 'Your cart is not the same'])
      await expectText(page, text);
    await page.unroute('**/line');
    await page.reload();
    await shop.wishes(buyer, { 'FN-HAT': 1, 'FN-MUG': 1 });
    expect(sent).to.equal(2);
  });

  it('never joins again for a buyer who has left, before a change or during it', async () => {
    const { buyer, page } = await waiting();
    const joined = async () => (await shop.store.reads.one(lineKey)).joined;
    await buyer.ok('DELETE', '/line/me');
    await press(page, 'Add Enamel camp mug');
    await expectText(page, '2 × Enamel camp mug');
    expect(await joined()).to.equal(1);

    await shop.wish(buyer);
    await press(page, 'Remove one Enamel camp mug');
    await shop.wishes(buyer, { 'FN-MUG': 1 });
    await expectText(page, '1 × Enamel camp mug');
    await page.route('**/line', async (route) => {
      if (route.request().method() === 'POST') await buyer.ok('DELETE', '/line/me');
      await route.continue();
    });
    await press(page, 'Add Enamel camp mug');
    await expectText(page, '2 × Enamel camp mug');
    await button(panelOf(page), 'Join the line').waitFor();
    expect((await buyer.get('/line/me')).status).to.equal(404);
  });

  it('is asked at once on waking, and on coming back online', async () => {
    const { buyer, page, stopClock } = await waiting();
    await page.context().setOffline(true);
    for (let polls = 0; polls < 2; polls++)
      await Promise.all([page.waitForEvent('requestfailed'), page.clock.fastForward(7_000)]);
    await check(page, 'may be out of date', 'You are number 1');
    await stopClock();
    await shop.editLine({ message: 'Welcome back' });
    await sleep(1_100);
    await page.context().setOffline(false);
    await expectText(page, 'Welcome back');

    await setHidden(page, true);
    await shop.editLine({ paused: false });
    await shop.becomes(buyer, 'called');
    await sleep(1_100);
    expect(await page.locator('body').innerText()).to.not.match(/It is your turn|out of date/);
    await setHidden(page, false);
    await expectText(page, 'It is your turn');
  });
});
