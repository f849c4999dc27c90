import { expect } from 'chai';
import { describeInBrowser } from './browser.js';
import { check, markup } from './check.js';
import { useDrop } from './drop.js';
import { button, centreOf, click, desktop, goTo, phone, press, signIn } from './steps.js';

const marked = (...fields) => Object.fromEntries(fields.map((field) => [field, markup(field)]));

describeInBrowser('every view is accessible, fits its screen and shows markup as text', (open) => {
  const users = [markup('username'), 'second', 'third'].map((username, n) => ({
    id: n + 1,
    username,
    balance: 50_000,
  }));
  const shop = useDrop(open, users);

  before(async () => {
    const fields = marked('name', 'sku', 'product', 'variant', 'description');
    await shop.add({ ...fields, price: 100, stock: 9, max_per_order: 2 });
    await shop.root.ok('PATCH', '/admin/sale', { ...marked('title'), payment_window_seconds: 600 });
    const orderId = await (await shop.newBuyer()).order({ [shop.ids[fields.sku]]: 1 });
    await shop.root.ok('POST', `/admin/orders/${orderId}/mark-paid`, { reference: markup('paid') });
    await shop.root.ok('POST', `/admin/orders/${orderId}/fulfil`, { reference: markup('sent') });
  });

  it('on the landing page and in the API reference', async () => {
    const page = await open(`${shop.api.url}/`, phone);
    await check(page, 'never oversells');
    await page.goto(`${shop.api.url}/docs/`);
    // A few routes have every part that the rest have, and take a tenth of the time.
    await page.getByLabel('Search').fill('/carts');
    await page.getByText('Other replies').first().click();
    await check(page, 'Parameters');
  });

  for (const [username, options, words] of [
    [
      'second',
      desktop,
      ['Username', 'Password', 'Sign in', 'Add to cart', 'Place order', 'Time left'],
    ],
    [
      'third',
      { ...phone, locale: 'zh-CN' },
      ['用户名', '密码', '登录', '加入购物车', '提交订单', '剩余支付时间'],
    ],
  ]) {
    it(`in the storefront, in ${options.locale ?? 'English'}`, async () => {
      const [name, password, enter, add, order, deadline] = words;
      const page = await open(`${shop.api.url}/shop/`, options);
      await check(page, markup('title'));
      expect(await page.title()).to.equal(markup('title'));
      await page.getByLabel(name).fill(username);
      await page.getByLabel(password).fill(username);
      await press(page, enter);
      await goTo(page, 'Ridge jacket');
      await click(page.getByRole('radio').first());
      await check(page, 'Waxed cotton');
      await press(page, add);
      await goTo(page, markup('name'));
      await check(page, markup('description'), markup('variant'));
      await press(page, add);
      await centreOf(button(page, order));
      await check(page, `1 × ${markup('name')} · ${markup('variant')}`);
      await press(page, order);
      await check(page, deadline);
    });
  }

  it('on a fulfilled order', async () => {
    const page = await signIn(await open(`${shop.api.url}/shop/`, phone), markup('username'));
    await check(page, markup('sent'), markup('username'));
  });

  it('in the console', async () => {
    const admin = await open(`${shop.api.url}/console/`, phone);
    await check(admin, 'Sign in to run');
    await signIn(admin, 'root');
    for (const [view, texts, opener, inDialog] of [
      ['Overview', ['Takings', markup('name')]],
      ['Items', [markup('sku')], `Edit ${markup('name')} · ${markup('variant')}`, 'Add stock'],
      [
        'Orders',
        ['paid', 'sent', 'sku', 'username'].map(markup),
        `Refund: ${markup('username')}`,
        'yourself',
      ],
      ['Buyers', [markup('username')], `Debit ${markup('username')}`, 'The balance is'],
      ['Changes', ['title', 'sent', 'username'].map(markup)],
      ['Settings', ['Cart limit'], 'Sign out', 'Everywhere'],
      ['Audit', ['No audit'], 'Run the audit', 'The books balance'],
    ]) {
      await goTo(admin, view);
      await check(admin, ...texts);
      if (!opener) continue;
      await press(admin, opener);
      await check(admin, inDialog);
      await admin.keyboard.press('Escape');
    }
  });
});
