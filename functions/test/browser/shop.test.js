import { expect } from 'chai';
import { eventually, useShop } from '../support/shop.js';
import { describeInBrowser } from './browser.js';
import {
  button,
  centreOf,
  expectText,
  expectToFit,
  phone,
  press,
  refuseAsBusy,
  signIn,
  tabAndEnter,
  tabTo,
} from './steps.js';

describeInBrowser('the shop page', (open) => {
  const shop = useShop();
  const setSale = (settings) => shop.root.ok('PATCH', '/admin/sale', settings);
  afterEach(() => setSale({ opens_at: null, payment_window_seconds: null }));

  async function enter(options) {
    const buyer = await shop.newBuyer();
    const page = await signIn(await open(`${shop.api.url}/shop/`, options), buyer.username);
    await expectText(page, 'Your cart is empty');
    return { buyer, page };
  }

  it('says why a sign-in was refused', async () => {
    const page = await open(`${shop.api.url}/shop/`);
    await expectText(await signIn(page, 'buyer60', 'wrong'), 'Wrong username or password');
    await expectText(await signIn(page, 'root'), 'Root cannot buy');
  });

  it('shows the payment deadline on a phone, and lets the buyer cancel', async () => {
    await setSale({ payment_window_seconds: 600 });
    const { buyer, page } = await enter(phone);
    await press(page, 'Add Item 1');
    await press(page, 'Place order');
    await expectText(page, 'Time left to pay');
    await expectToFit(page);
    await press(page, 'Cancel order');
    await expectText(page, 'Your last order was cancelled');
    expect(await buyer.ok('GET', '/orders')).to.deep.equal([]);
  });

  it('says when an order has expired', async () => {
    await setSale({ payment_window_seconds: 1 });
    const { page } = await enter();
    await press(page, 'Add Item 1');
    await press(page, 'Place order');
    await expectText(page, 'Your last order expired unpaid');
  });

  it("counts down by the server's clock when the device's is a year ahead", async () => {
    const { page } = await enter();
    await press(page, 'Add Item 1');
    await expectText(page, '1 × Item 1');
    await setSale({ opens_at: new Date(Date.now() + 5.5 * 3_600_000).toISOString() });
    await page.clock.setSystemTime(Date.now() + 365 * 86_400_000);
    await page.reload();
    await expectText(page, 'Not open yet');
    expect(await page.getByRole('timer').innerText()).to.match(/^5:\d\d:\d\d$/);
  });

  it('waits out Retry-After, and then repeats the same key', async () => {
    const { page } = await enter();
    await press(page, 'Add Item 2');
    const keys = [];
    await page.route('**/orders', (route) => {
      keys.push(route.request().headers()['idempotency-key']);
      return keys.length === 1 ? refuseAsBusy(route, 20) : route.continue();
    });
    await expectText(page, '1 × Item 2');
    await centreOf(button(page, 'Place order'));
    await page.clock.install({ time: 0 });
    await page.clock.pauseAt(3_600_000);
    await page.getByRole('button', { name: 'Place order', disabled: false }).dispatchEvent('click');
    await expectText(page, 'Trying again');
    await page.clock.runFor(19_900);
    await expectText(page, 'Trying again');
    expect(keys).to.have.length(1);
    await page.clock.runFor(1_000);
    await expectText(page, 'Your order');
    expect(keys[0]).to.be.a('string');
    expect(keys).to.deep.equal([keys[0], keys[0]]);
  });

  it('sells by keyboard alone', async () => {
    const buyer = await shop.newBuyer();
    const page = await open(`${shop.api.url}/shop/`);
    await tabAndEnter(page, 'button', 'Skip to the content');
    for (const name of ['Username', 'Password']) {
      await tabTo(page, 'textbox', name);
      await page.keyboard.type(buyer.username);
    }
    await page.keyboard.press('Enter');
    for (const name of ['Add Item 1', 'Place order', 'Pay 10'])
      await tabAndEnter(page, 'button', name);
    await eventually(async () => expect((await buyer.ok('GET', '/me')).balance).to.equal(990));
  });

  it("leaves the buyer's other tokens alone on signing out, and notices when its own ends", async () => {
    const { buyer, page } = await enter();
    await press(page, 'Sign out');
    await press(page, 'In this browser');
    await expectText(await signIn(page, buyer.username), 'Your cart');
    await buyer.ok('POST', '/logout');
    await expectText(page, 'Your session has ended');
  });
});
