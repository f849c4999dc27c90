import { expect } from 'chai';
import { eventually, useShop } from '../support/shop.js';
import { describeInBrowser } from './browser.js';
import { useDrop } from './drop.js';
import { check } from './line.js';
import { click, expectText, goTo, phone, press, signIn } from './steps.js';

async function fill(page, values) {
  for (const [label, value] of Object.entries(values))
    await page.getByLabel(label, { exact: true }).fill(value);
}

describeInBrowser('running a drop from the console', (open) => {
  const shop = useDrop(open);

  it('lists orders newest first, by username and with the names as bought', async () => {
    const buyers = [await shop.newBuyer(), await shop.newBuyer(), await shop.newBuyer()];
    for (const n of [1, 2, 0]) await buyers[n].order({ [shop.ids['FN-HAT']]: 1 });
    await shop.edit('FN-HAT', { name: 'Renamed hat', price: 9_900 });
    const admin = await shop.console('orders');
    await expectText(admin, '1 × First frost beanie at $29.00');
    expect(await admin.getByRole('rowheader').allInnerTexts()).to.deep.equal([
      'buyer1',
      'buyer3',
      'buyer2',
    ]);
    const page = await signIn(await open(`${shop.api.url}/shop/`), 'buyer1');
    await expectText(page.getByRole('complementary'), '1 × First frost beanie\n$29.00');
  });

  it('cancels, marks paid, warns before a refund, and records who did each', async () => {
    const [first, second] = [await shop.newBuyer(), await shop.newBuyer()];
    for (const buyer of [first, second]) await buyer.order({ [shop.ids['FN-MUG']]: 1 });
    const admin = await shop.console('orders');
    for (const name of [
      `Cancel: ${first.username}`,
      'Cancel the order',
      `Mark paid: ${second.username}`,
    ])
      await press(admin, name);
    await fill(admin, { Reference: 'Receipt 7' });
    await press(admin, 'Mark $18.50 paid');
    await expectText(admin, 'Paid outside: Receipt 7');
    for (const name of [`Fulfil: ${second.username}`, 'Mark fulfilled']) await press(admin, name);
    await expectText(admin.getByRole('table'), 'fulfilled');
    await press(admin, `Refund: ${second.username}`);
    await expectText(admin.getByRole('dialog'), 'It has been fulfilled');
    await expectText(admin.getByRole('dialog'), 'It was paid outside the shop');
    await press(admin, 'Refund $18.50');
    await goTo(admin, 'Changes');
    await expectText(admin.locator('tbody tr').first(), 'by root');
    await expectText(admin, `Refunded the order of ${second.username}`);
    await expectText(admin, `Cancelled the order of ${first.username}`);
    expect((await second.ok('GET', '/me')).balance).to.equal(50_000);
    await shop.expectCleanAudit();
  });

  it('adds an item, edits every field, and takes it off sale and back', async () => {
    const admin = await shop.console('items');
    await press(admin, 'Add an item');
    await fill(admin, { Stock: '5', 'Price, in USD': '19.999', Name: 'Socks', SKU: 'SOCK' });
    await press(admin, 'Add');
    await expectText(admin, 'Write it like 1250.50');
    await fill(admin, { 'Price, in USD': '19.99', Picture: 'javascript:alert(1)' });
    await press(admin, 'Add');
    await expectText(admin.getByRole('alert'), 'image_url');
    await fill(admin, { Picture: '' });
    await press(admin, 'Add');
    await expectText(admin, 'Added Socks');
    const [{ id }] = await shop.root.ok('GET', '/admin/items?q=SOCK');
    const stored = () => shop.root.ok('GET', `/admin/items/${id}`);

    await press(admin, 'Edit Socks');
    await fill(admin, {
      SKU: 'SOCK-M',
      Product: 'socks',
      Variant: 'M',
      Picture: '/pictures/tee.svg',
      'Limit per order': '2',
      Description: 'Warm.\nDry.',
    });
    await click(admin.getByLabel('On sale'));
    await press(admin, 'Save');
    await expectText(admin.getByRole('row', { name: 'SOCK-M' }), 'Off sale');
    const kept = {
      id,
      name: 'Socks',
      price: 1999,
      stock: 5,
      sold: 0,
      sku: 'SOCK-M',
      product: 'socks',
      variant: 'M',
      description: 'Warm.\nDry.',
    };
    expect(await stored()).to.deep.equal({
      ...kept,
      image_url: '/pictures/tee.svg',
      max_per_order: 2,
      on_sale: false,
    });

    await press(admin, 'Edit Socks · M');
    await fill(admin, { Picture: '', 'Limit per order': '' });
    await click(admin.getByLabel('On sale'));
    const sent = admin.waitForRequest((request) => request.method() === 'PATCH');
    await press(admin, 'Save');
    expect((await sent).postDataJSON()).to.deep.equal({
      image_url: null,
      max_per_order: null,
      on_sale: true,
    });
    await eventually(async () => expect(await stored()).to.deep.equal(kept));
  });

  describe("a product's limit", () => {
    const limits = async (words) =>
      (await shop.root.ok('GET', `/admin/items?q=${words}`)).map((item) => item.max_per_product);

    it('goes to every variant and no other item, and stock is added once though a request fails', async () => {
      await shop.edit('FN-JKT-XL', { on_sale: false });
      await shop.add({ sku: 'WAX', name: 'Wax for a ridge-jacket', price: 500, stock: 1 });
      const { stock } = await shop.root.ok('GET', `/admin/items/${shop.ids['FN-JKT-S']}`);
      const admin = await shop.console('items', phone);
      const refusal = { status: 400, json: { code: 'INVALID_PARAMETER', message: 'Refused' } };
      await admin.route(
        `**/admin/items/${shop.ids['FN-JKT-L']}`,
        (route) => route.fulfill(refusal),
        { times: 1 },
      );
      await press(admin, 'Edit Ridge jacket · S');
      await fill(admin, { 'Add stock': '5', 'Limit per product': '3' });
      await press(admin, 'Save');
      await check(
        admin,
        'Ridge jacket · L did not get the limit',
        'Another variant has a different',
      );
      await press(admin, 'Save');
      await expectText(admin.getByRole('row', { name: 'FN-JKT-S' }), 'Limit 3 per product');
      expect(await limits('ridge-jacket')).to.deep.equal([3, 3, 3, 3, undefined]);
      expect(await shop.root.ok('GET', `/admin/items/${shop.ids['FN-JKT-S']}`)).to.include({
        stock: stock + 5,
      });

      await press(admin, 'Add an item');
      await fill(admin, {
        Stock: '1',
        'Price, in USD': '148',
        Name: 'Tiny',
        Product: 'ridge-jacket',
      });
      await press(admin, 'Add');
      await eventually(async () => expect(await limits('tiny')).to.deep.equal([3]));
    });

    it('stays uneven through another edit, until root asks for it to be the same', async () => {
      await shop.edit('FN-TEE-M', { max_per_product: 4 });
      const admin = await shop.console('items');
      await press(admin, 'Edit Summit tee · M');
      await fill(admin, { 'Add stock': '1' });
      await press(admin, 'Save');
      await expectText(admin, 'Saved Summit tee');
      expect(await limits('summit-tee')).to.deep.equal([2, 4, 2]);
      await press(admin, 'Edit Summit tee · M');
      await click(admin.getByLabel('2 other variants have a different limit'));
      await press(admin, 'Save');
      await eventually(async () => expect(await limits('summit-tee')).to.deep.equal([4, 4, 4]));
    });
  });

  it('bans a buyer after saying what that ends, lifts the ban, and records both', async () => {
    const buyer = await shop.newBuyer();
    const { username } = buyer;
    const orderId = await buyer.order({ [shop.ids['FN-MUG']]: 1 });
    const status = async () => (await shop.root.ok('GET', `/admin/orders/${orderId}`)).status;
    const admin = await shop.console('buyers', phone);
    await press(admin, `Ban ${username}`);
    await check(admin, 'an order that they have not paid for is cancelled');
    expect(await status()).to.equal('pending');
    await press(admin, 'Ban the buyer');
    await expectText(admin.getByRole('table'), `Banned ${username}`);
    expect(await status()).to.equal('cancelled');
    for (const name of [`Unban ${username}`, 'Lift the ban']) await press(admin, name);
    await expectText(admin, `Unbanned ${username}`);
    await shop.api.logIn(username);
    await goTo(admin, 'Changes');
    for (const verb of ['Banned', 'Unbanned'])
      await expectText(admin.getByRole('table'), `${verb} ${username}`);
  });

  it("finds a buyer, and credits and debits amounts as the operator's locale writes them", async () => {
    const admin = await shop.console('buyers', { locale: 'de-DE' });
    await fill(admin, { Buyer: 'buyer33' });
    await press(admin, 'Credit buyer33');
    for (const [button, amount, result] of [
      ['Credit', '1.000', 'is not an amount'],
      ['Credit', '0,29', 'now has 500,29'],
      ['Debit buyer33'],
      ['Debit', '600', 'The balance is too low'],
      ['Debit', '500,29', 'now has 0,00'],
    ]) {
      if (amount) await fill(admin, { 'Amount, in USD': amount });
      await press(admin, button);
      if (result) await expectText(admin, result);
    }
  });
});

describeInBrowser('giving a shop a currency', (open) => {
  const shop = useShop();

  it('says what prices and balances will become, and changes nothing until root agrees', async () => {
    const admin = await signIn(await open(`${shop.api.url}/console/#settings`), 'root');
    await fill(admin, { Title: 'Spring', Currency: 'iqd', 'Cart limit': '5' });
    await press(admin, 'Save settings');
    await expectText(admin, 'The price of Item 1, 10, becomes IQD\u00a00.010.');
    await expectText(admin, 'The balance of buyer1, 1,000, becomes IQD\u00a01.000.');
    expect(await shop.api.ok('GET', '/sale')).to.include({ title: null, currency: null });
    await press(admin, 'Keep the stored numbers');
    await expectText(admin, 'Saved the settings');
    expect(await shop.api.ok('GET', '/sale')).to.include({
      title: 'Spring',
      currency: 'IQD',
      max_cart_units: 5,
    });
    await goTo(admin, 'Items');
    await expectText(admin, 'IQD\u00a00.019');
  });
});
