import { expect } from 'chai';
import { expectRefusal } from '../../support/client.js';
import { useShop } from '../../support/shop.js';
import { aSecond, fromNow, passing } from '../../support/common.js';

const allOff = { opens_at: null, closes_at: null, payment_window_seconds: null };

describe('the sale window', () => {
  const shop = useShop({ instances: 2 });
  const set = (settings) => shop.root.ok('PATCH', '/admin/sale', settings);

  afterEach(() => set(allOff));

  it('tells anyone that it is healthy, that every setting is off, and the time', async () => {
    expect((await shop.api.get('/health')).status).to.equal(200);
    const askedAtMs = Date.now();
    const { now, ...settings } = await shop.api.ok('GET', '/sale');
    expect(settings).to.deep.equal({
      ...allOff,
      id: 1,
      ...{ title: null, currency: null, currency_decimals: 0, max_cart_units: 3, line: null },
      ...{ sign_up: false, payment: 'balance', shipping_countries: null, mail_from: null },
      ...{ one_per_person: false, bot_check: false },
      ...{ shipping_rates: null, tax: null, promotion_codes: false },
    });
    // The shop goes by its estimate of Firestore's clock, which can be a little off this one.
    expect(Date.parse(now)).to.be.within(askedAtMs - 500, Date.now() + 500);
  });

  it('changes only the settings it is given, and gives times in UTC', async () => {
    await set({ opens_at: '2040-01-31T17:00:00+08:00' });
    const expected = { ...allOff, opens_at: '2040-01-31T09:00:00.000Z', payment_window_seconds: 9 };
    expect(await set({ payment_window_seconds: 9 })).to.include(expected);
    expect(await shop.api.ok('GET', '/sale')).to.include(expected);
    expect(await set({ opens_at: null })).to.include({ ...expected, opens_at: null });
  });

  it('refuses settings that make no sense, and keeps the old ones', async () => {
    const opens_at = fromNow(3_600);
    await set({ opens_at });
    for (const body of [
      { opens_at: 'tomorrow' },
      { opens_at: '2040-01-31T09:00:00' },
      { closes_at: '2040-02-30T09:00:00Z' },
      { closes_at: 1_900_000_000 },
      ...[0, -1, 1.5, '60'].map((seconds) => ({ payment_window_seconds: seconds })),
    ]) {
      expectRefusal(await shop.root.patch('/admin/sale', body), 400, 'MALFORMED_JSON');
    }
    const backwards = await shop.root.patch('/admin/sale', { closes_at: fromNow(60) });
    expectRefusal(backwards, 400, 'INVALID_SALE_WINDOW');
    expect(await shop.api.ok('GET', '/sale')).to.include({ ...allOff, opens_at });
  });

  for (const [code, settings] of [
    ['SALE_NOT_OPEN', { opens_at: '2999-01-01T00:00:00Z' }],
    ['SALE_CLOSED', { closes_at: '2001-01-01T00:00:00Z' }],
  ]) {
    it(`answers ${code} at once here and within a second elsewhere, to orders alone`, async () => {
      const [early, late] = [await shop.newBuyer(), await shop.newBuyer()];
      const order_id = await early.order({ 1: 1 });
      const cart_id = await late.cart({ 1: 1 });
      const elsewhere = late.on(shop.servers[1]);
      await elsewhere.ok('GET', '/sale');

      await set(settings);
      expectRefusal(await late.post('/orders', { cart_id }), 403, code);
      await aSecond();
      expectRefusal(await elsewhere.post('/orders', { cart_id }), 403, code);

      const browser = await shop.newBuyer();
      expect(await browser.ok('GET', '/items')).to.have.length(10);
      await browser.cart({ 1: 1 });
      await early.ok('POST', '/pay', { order_id });

      await set(allOff);
      await late.ok('POST', '/orders', { cart_id });
    });
  }

  it('opens and closes by the clock, with nobody touching the settings', async () => {
    const [first, second] = [await shop.newBuyer(), await shop.newBuyer()];
    const cart_id = await first.cart({ 1: 1 });
    const { opens_at } = await set({ opens_at: fromNow(1) });
    await passing(opens_at);
    await first.ok('POST', '/orders', { cart_id });

    const { closes_at } = await set({ closes_at: fromNow(1) });
    const cart = { cart_id: await second.cart({ 1: 1 }) };
    await passing(closes_at);
    expectRefusal(await second.post('/orders', cart), 403, 'SALE_CLOSED');
  });
});
