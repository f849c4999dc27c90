import { expect } from 'chai';
import { Tokens } from '../../lib/features/accounts/sessions/tokens.js';
import { eventually, useShop } from '../support/shop.js';
import { describeInBrowser } from './browser.js';
import { expectText, inNewTab, press, refuseAsBusy, signIn } from './steps.js';

const sessionKey = '/shop/session';

describeInBrowser('staying signed in', (open) => {
  const shop = useShop();
  const shopUrl = () => `${shop.api.url}/shop/`;
  const visit = () => open(shopUrl(), { watchEveryTab: true });
  const expectInEach = (tabs, text) => Promise.all(tabs.map((tab) => expectText(tab, text)));
  const sessionIn = async (page) =>
    JSON.parse(await page.evaluate(`localStorage.getItem('${sessionKey}')`));
  const store = (page, area, key, value) =>
    page.evaluate(`${area}.setItem('${key}', ${JSON.stringify(JSON.stringify(value))})`);

  async function enter() {
    const buyer = await shop.newBuyer();
    const page = await signIn(await visit(), buyer.username);
    await expectText(page, 'Your cart is empty');
    return { buyer, page };
  }

  /** Leaves the shop, with the access token as it would be two days on. */
  async function stayAway(page) {
    const session = await sessionIn(page);
    const access_token = new Tokens([shop.sale.tokenKey]).issue(
      { userId: session.user_id, sinceMs: 1 },
      Date.now() - 2 * 86_400_000,
    );
    await page.goto(`${shop.api.url}/health`);
    await store(page, 'localStorage', sessionKey, { ...session, access_token });
  }

  /** Holds back every tab's requests to `url`. `held(n)` waits for that many. */
  async function hold(page, url) {
    const routes = [];
    await page.context().route(url, (route) => void routes.push(route));
    return (count) => eventually(() => expect(routes).to.have.length(count) && routes);
  }

  it('gives two tabs one cart and one order, though they act at once', async () => {
    const { buyer, page } = await enter();
    const tab = await page.context().newPage();
    // It never polls, so what it learns of the first tab's doings it has been told.
    await tab.addInitScript(`{
      const later = setTimeout;
      window.setTimeout = (run, ms) => (ms > 2_000 ? 0 : later(run, ms));
    }`);
    await tab.goto(shopUrl());
    await expectText(tab, 'Your cart is empty');
    // As over plain HTTP, where nothing keeps both from making a cart.
    await tab.evaluate('void delete Navigator.prototype.locks');
    const heldCarts = await hold(page, '**/carts');
    await press(page, 'Add Item 1');
    await press(tab, 'Add Item 2');
    const [first, second] = await heldCarts(2);
    await first.continue();
    await expectInEach([page, tab], '1 of 3 units');
    await second.continue();
    await expectInEach([page, tab], '2 of 3 units');

    const heldOrders = await hold(page, '**/orders');
    for (const each of [page, tab]) await press(each, 'Place order');
    await Promise.all((await heldOrders(2)).map((route) => route.continue()));
    await expectInEach([page, tab], 'Awaiting payment');
    expect(await buyer.ok('GET', '/orders?status=all')).to.have.length(1);

    await press(page, 'Cancel order');
    await expectText(tab, 'Your last order was cancelled');
  });

  it('renews an expired token, with the cart, through a busy shop', async () => {
    const { page } = await enter();
    await press(page, 'Add Item 3');
    await expectText(page, '1 × Item 3');
    await stayAway(page);
    await page.route('**/token/refresh', (route) => refuseAsBusy(route, 0), { times: 1 });
    await page.goto(shopUrl());
    await expectText(page, 'The shop is busy');
    const tab = await inNewTab(page);
    await expectInEach([tab, page], '1 × Item 3');
  });

  it("signs every tab out and in together, and shows nobody another's cart", async () => {
    const { buyer, page } = await enter();
    const [other, tab] = [await shop.newBuyer(), await inNewTab(page)];
    await press(page, 'Add Item 4');
    await expectText(tab, '1 × Item 4');
    const { refresh_token } = await sessionIn(page);
    await press(tab, 'Sign out');
    await press(tab, 'Everywhere');
    await expectInEach([page, tab], 'Sign in to buy');
    const renewal = await shop.api.post('/token/refresh', undefined, {
      'Access-Token': refresh_token,
    });
    expect(renewal.status).to.equal(401);

    await signIn(page, other.username);
    await expectInEach([page, tab], `Hello, ${other.username}`);
    await expectInEach([page, tab], 'Your cart is empty');
    await press(page, 'Sign out');
    await press(page, 'In this browser');
    await signIn(tab, buyer.username);
    await expectInEach([page, tab], '1 × Item 4');
  });

  it("is apart from root's console, which ends with its tab, and from another shop on the origin", async () => {
    const { buyer, page } = await enter();
    const before = await page.evaluate('JSON.stringify(localStorage)');
    const admin = await signIn(await inNewTab(page, `${shop.api.url}/console/`), 'root');
    await expectText(admin, 'Takings');
    expect(await page.evaluate('JSON.stringify(localStorage)')).to.equal(before);
    await expectText(await inNewTab(admin), 'Sign in to run');
    await press(admin, 'Sign out');
    await press(admin, 'In this tab');

    await page.context().route('**/other/**', async (route) => {
      const url = route.request().url().replace('/other/', '/');
      await route.fulfill({ response: await route.fetch({ url }) });
    });
    await admin.goto(`${shop.api.url}/other/shop/`);
    await expectText(await signIn(admin, 'buyer59'), 'Your cart is empty');
    await page.reload();
    await expectText(page, `Hello, ${buyer.username}`);
  });

  it('takes over the session and the cart that an earlier version kept in the tab', async () => {
    const buyer = await shop.newBuyer();
    const page = await visit();
    const session = { user_id: buyer.id, username: buyer.username, access_token: buyer.token };
    await store(page, 'sessionStorage', sessionKey, session);
    await store(page, 'sessionStorage', `/shop/cart-${buyer.id}`, await buyer.cart({ 5: 1 }));
    await page.reload();
    await expectText(page, '1 × Item 5');
    await press(page, 'Sign out');
    await press(page, 'In this browser');
    await page.reload();
    await expectText(page, 'Sign in to buy');
  });

  it('sells with storage blocked', async () => {
    const page = await visit();
    await page.addInitScript(`for (const area of ['localStorage', 'sessionStorage'])
      Object.defineProperty(window, area, { get() { throw new DOMException('', 'SecurityError'); } })`);
    await page.reload();
    await signIn(page, (await shop.newBuyer()).username);
    for (const name of ['Add Item 1', 'Place order']) await press(page, name);
    await expectText(page, 'Awaiting payment');
  });
});
