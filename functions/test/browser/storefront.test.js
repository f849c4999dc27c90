import { expect } from 'chai';
import { eventually } from '../support/shop.js';
import { describeInBrowser, pictureHost } from './browser.js';
import { useDrop } from './drop.js';
import { button, click, desktop, expectText, expectToFit, phone, press, signIn } from './steps.js';

describeInBrowser('the storefront', (open) => {
  const shop = useDrop(open);
  const card = (page, name) => page.locator('.product-card', { hasText: name });
  const checkout = (page) => page.getByRole('complementary');

  for (const [width, options] of Object.entries({ phone, desktop })) {
    it(`sells a size at ${width} width, which root finds by name and fulfils`, async () => {
      const { buyer, page } = await shop.enter(options);
      expect(await page.title()).to.equal('Fieldnote autumn drop');
      await press(page, 'Choose Ridge jacket');
      await expectText(page.getByRole('dialog'), 'Waxed cotton');
      expect(await page.getByRole('radio', { name: 'XL Sold out' }).isDisabled()).to.equal(true);
      expect(await button(page, 'Choose a size or style').isDisabled()).to.equal(true);
      await click(page.getByRole('radio', { name: 'M', exact: true }));
      for (const name of ['Add to cart', 'Place order', 'Pay $148.00']) await press(page, name);
      await expectText(page, 'Balance $352.00');
      await expectToFit(page);

      const admin = await shop.console('orders', options);
      await admin.getByLabel('Search').fill(buyer.username);
      await eventually(async () =>
        expect(await admin.getByRole('rowheader').allInnerTexts()).to.deep.equal([buyer.username]),
      );
      await expectText(admin, '1 × Ridge jacket · M at $148.00 FN-JKT-M');
      await press(admin, `Fulfil: ${buyer.username}`);
      await admin.getByLabel('Reference').fill('TRACK-42');
      await press(admin, 'Mark fulfilled');
      await expectText(admin, 'Fulfilled: TRACK-42');
      await expectToFit(admin);
      await page.reload();
      await expectText(checkout(page), 'Reference: TRACK-42');
    });
  }

  it('gives each product an address, which Back, Forward and signing in all keep', async () => {
    const product = 'a&b #1/é';
    await shop.add({ sku: 'LINKED', product, name: 'Map case', price: 100, stock: 5 });
    const url = `${shop.api.url}/shop/?${new URLSearchParams({ product })}`;
    const page = await signIn(await open(url, phone), (await shop.newBuyer()).username);
    const dialog = page.getByRole('dialog');
    const expectGrid = async () => {
      await dialog.waitFor({ state: 'detached' });
      await eventually(() => expect(page.url()).to.equal(`${shop.api.url}/shop/`));
    };
    const expectTitle = (title) =>
      eventually(async () => expect(await page.title()).to.equal(title));
    await expectText(dialog, 'Map case');
    await expectTitle('Map case · Fieldnote autumn drop');
    await press(page, 'Close');
    await expectGrid();
    await expectTitle('Fieldnote autumn drop');

    const link = page.getByRole('link', { name: 'Map case' });
    expect(await link.getAttribute('href')).to.equal(url);
    await link.scrollIntoViewIfNeeded();
    await click(link);
    await expectText(dialog, 'Map case');
    const scrolled = await page.evaluate('scrollY');
    expect([page.url(), scrolled > 0]).to.deep.equal([url, true]);
    await page.goBack();
    await expectGrid();
    expect(await page.evaluate('scrollY')).to.equal(scrolled);

    // It is then no longer in the list on show.
    await page.getByRole('searchbox').fill('jacket');
    await link.waitFor({ state: 'detached' });
    await page.goForward();
    await expectText(dialog, 'Map case');
    await page.keyboard.press('Escape');
    await expectGrid();

    await shop.edit('LINKED', { on_sale: false });
    for (const other of [url, `${url}-unknown`]) {
      await page.goto(other);
      await expectText(dialog, 'This product is not on sale');
      expect(await page.content()).to.not.include('Map case');
    }
  });

  it('has the buyer agree to a price that changed under the cart, even after a reload', async () => {
    await shop.add({ sku: 'RISING', name: 'Compass', price: 100, stock: 5 });
    const { buyer, page } = await shop.enter();
    await press(page, 'Add Compass');
    await expectText(checkout(page), '$1.00');
    await shop.edit('RISING', { price: 900 });
    await expectText(checkout(page), 'Was $1.00, now $9.00');
    await page.reload();
    await expectText(checkout(page), 'Was $1.00, now $9.00');
    expect(await button(page, 'Place order').count()).to.equal(0);
    for (const name of ['Accept the new total, $9.00', 'Place order']) await press(page, name);
    await expectText(page, 'Your order');
    expect((await buyer.ok('GET', '/orders'))[0].total).to.equal(900);
  });

  it('orders nothing when the price changes as the order is on its way', async () => {
    await shop.add({ sku: 'RACING', name: 'Whistle', price: 100, stock: 5 });
    const { buyer, page } = await shop.enter();
    await press(page, 'Add Whistle');
    await page.route('**/orders', (route) =>
      shop.edit('RACING', { price: 900 }).then(() => route.continue()),
    );
    await press(page, 'Place order');
    await expectText(page, 'nothing was ordered');
    await expectText(checkout(page), 'Was $1.00, now $9.00');
    expect(await buyer.ok('GET', '/orders')).to.deep.equal([]);
  });

  it('says what is sold out, at its limit, or more than a cart holds', async () => {
    const { page } = await shop.enter();
    expect(await button(page, 'Sold out Storm lantern').isDisabled()).to.equal(true);
    await press(page, 'Add Daybreak pack');
    await expectText(card(page, 'Daybreak pack'), 'Limit reached');
    for (const [size, step] of [
      ['M', 'Add to cart'],
      ['L', 'Switch from M to L'],
    ]) {
      await press(page, 'Choose Ridge jacket');
      await click(page.getByRole('radio', { name: size, exact: true }));
      expect(await button(page, 'Add it as well').count()).to.equal(0);
      await press(page, step);
      await expectText(checkout(page), `1 × Ridge jacket · ${size}`);
    }
    for (let units = 3; units <= 4; units++) {
      await press(page, 'Add Enamel camp mug');
      await expectText(page, `${units} of 4 units`);
    }
    await expectText(card(page, 'beanie'), 'Cart is full');
    await expectText(checkout(page), '$304.00');
  });

  it('marks what goes off sale in the cart and in the open product, and lets it be removed', async () => {
    await shop.add({ sku: 'GONE', name: 'Tarp', price: 100, stock: 5 });
    const { page } = await shop.enter();
    await press(page, 'Add Tarp');
    await click(page.getByRole('link', { name: 'Tarp' }));
    await expectText(checkout(page), '1 × Tarp');
    await shop.edit('GONE', { on_sale: false });
    await expectText(page.getByRole('dialog'), 'No longer on sale');
    await page.reload();
    // The address still names the product, so the page says first that it has gone.
    await click(page.getByRole('dialog').getByRole('button'));
    await expectText(checkout(page), 'No longer on sale');
    expect(await button(page, 'Remove some to order').isDisabled()).to.equal(true);
    await press(page, 'Remove one Tarp');
    await expectText(page, 'Your cart is empty');
  });

  it('finds a name without its accents, as the console does', async () => {
    await shop.add({ sku: 'DISH', name: 'Crème brûlée dish', price: 100, stock: 5 });
    const [{ page }, admin] = [await shop.enter(), await shop.console('items')];
    for (const [where, names] of [
      [page, '.products h2'],
      [admin, 'tbody th'],
    ]) {
      await where.getByLabel('Search').fill('creme');
      await eventually(async () =>
        expect((await where.locator(names).allInnerTexts()).join()).to.match(
          /^Crème brûlée dish\s*(DISH)?$/,
        ),
      );
    }
  });

  it('shows a picture from another host without a referrer, and a placeholder for none', async () => {
    for (const name of ['good', 'broken']) {
      await shop.add({
        sku: name,
        name: `A ${name} one`,
        price: 1,
        stock: 1,
        image_url: `${pictureHost}/${name}.svg`,
      });
    }
    const page = await open(`${shop.api.url}/shop/`, { viewport: { width: 1280, height: 2000 } });
    const body = '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"/>';
    await page.route(`${pictureHost}/good.svg`, (route) =>
      route.fulfill({ contentType: 'image/svg+xml', body }),
    );
    const asked = page.waitForRequest(`${pictureHost}/good.svg`);
    await signIn(page, 'buyer40');
    expect((await asked).headers().referer ?? '').to.equal('');
    for (const name of ['A good one', 'Ridge jacket']) {
      const width = () =>
        card(page, name)
          .locator('img')
          .evaluate((img) => img.naturalWidth);
      await eventually(async () => expect(await width()).to.be.above(0));
    }
    for (const name of ['A broken one', 'Pocket notebooks'])
      await card(page, name).locator('.placeholder').waitFor();
  });

  it('runs no script in a picture of its own that is opened by itself', async () => {
    // A page of its own, because the browser logs the script that it blocked as an error.
    const page = await (await open(`${shop.api.url}/shop/`)).context().newPage();
    const body = `<svg xmlns="http://www.w3.org/2000/svg" id="still"><script>document.documentElement.id = 'ran'</script></svg>`;
    await page.route('**/mug.svg', async (route) =>
      route.fulfill({ response: await route.fetch(), body }),
    );
    await page.goto(`${shop.api.url}/pictures/mug.svg`);
    expect(await page.locator('svg').getAttribute('id')).to.equal('still');
  });

  it("writes prices in the buyer's locale, in English for a language that it lacks", async () => {
    const { page } = await shop.enter({ locale: 'de-DE' });
    await expectText(card(page, 'Trail flask'), 'From 24,50\u00a0$');
    expect(await page.locator('html').getAttribute('lang')).to.equal('en');
  });

  it('is all in Chinese for a Chinese browser, refusals included', async () => {
    const page = await open(`${shop.api.url}/shop/`, { locale: 'zh-CN' });
    await page.getByLabel('用户名').fill('buyer39');
    for (const [password, text] of [
      ['wrong', '用户名或密码错误。'],
      ['buyer39', '购物车是空的'],
    ]) {
      await page.getByLabel('密码').fill(password);
      await press(page, '登录');
      await expectText(page, text);
    }
    expect(await page.locator('html').getAttribute('lang')).to.equal('zh-Hans');
    for (const name of ['加入购物车 Enamel camp mug', '提交订单', '支付 US$18.50'])
      await press(page, name);
    await expectText(page, '订单已支付');
    const own = (await page.locator('header, .clock, aside').allInnerTexts()).join();
    const number = await page.locator('.order-number code').innerText();
    expect(own.replace(number, '').replace(/buyer39|US\$|Enamel camp mug/g, '')).not.to.match(
      /[a-z]/i,
    );
  });
});
