import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import { startOnFreePort, useCli } from '../../../scripts/test/cli/cli.js';
import { eventually } from '../support/shop.js';
import { describeInBrowser, pictureHost } from './browser.js';
import { check } from './check.js';
import { show } from './screenshots.js';
import { button, click, desktop, expectText, goTo, inNewTab, press, signIn } from './steps.js';

const fileAt = (path) => fileURLToPath(new URL(path, import.meta.url));
const [address, longAgo] = ['ada@example.test', '2020-02-01T09:00'];
const nextWeek = new Date(Date.now() + 7 * 86_400_000).toISOString().slice(0, 10);

describeInBrowser('a whole drop from an empty shop, with no terminal after the start', (open) => {
  const cli = useCli();
  let url, banner;

  before(async function () {
    this.timeout(300_000);
    const args = await startOnFreePort('--empty', '--fast-hashes');
    const shop = cli.spawn(args);
    await eventually(() => expect(shop.stdout, shop.stderr).to.include('Ctrl-C'), 290_000);
    [url, banner] = [`http://127.0.0.1:${args[2]}`, shop.stdout];
  });

  /** The export's pictures are on another host, as a real one's are. */
  async function visit(path, options) {
    const page = await open(`${url}/`, { ...desktop, anyLoopback: true, ...options });
    await page.context().route(`${pictureHost}/*`, (route) => {
      const { pathname } = new URL(route.request().url());
      return route.fulfill({ path: fileAt(`../../pages/pictures${pathname}`) });
    });
    await page.goto(url + path);
    return page;
  }

  const goToStep = (admin, name) =>
    click(admin.getByRole('navigation', { name: 'Steps' }).getByRole('link', { name }));

  async function loadProducts(admin) {
    await show(admin, 'setup-empty', 'Drop in the export', 'no products yet');
    await goToStep(admin, 'Checklist');
    await show(admin, 'setup-not-ready', 'Not ready: 3 things to fix');
    expect(await button(admin, 'Publish the drop').isDisabled()).to.equal(true);
    await goTo(admin, 'Fix: Stock');
    await admin.getByLabel('File of items').setInputFiles(fileAt('products_export.csv'));
    await admin.getByLabel('Currency').selectOption('USD');
    await show(admin, 'setup-import', 'Shopify', 'Ridge jacket', 'Storm lantern');
    await click(admin.getByRole('button', { name: /^Import \d/ }));
    await show(admin, 'setup-imported', 'Imported', '58 units of 6 products');
    await goTo(admin, 'Next: Look');
  }

  async function brand(admin) {
    for (const [label, text] of Object.entries({
      'Shop name': 'Fieldnote',
      'Brand colour': '#a8431f',
      'Background colour': '#fbf7f0',
      Introduction: 'Waxed cotton, wool and enamel for the cold end of the year, in one small run.',
      Returns: 'https://example.com/returns',
      Contact: 'hello@example.com',
    }))
      await admin.getByLabel(label, { exact: true }).fill(text);
    for (const [label, name] of Object.entries({ Logo: 'logo', 'Cover picture': 'cover' })) {
      const file = fileAt(`../../../scripts/sample/drop/${name}.svg`);
      await admin.getByLabel(label, { exact: true }).setInputFiles(file);
      await admin.getByRole('button', { name: new RegExp(`^Remove.*${name}`, 'i') }).waitFor();
    }
    await show(admin, 'setup-look', 'Not saved yet');
    await press(admin, 'Save the look');
  }

  async function scheduleDraw(admin) {
    await admin.getByLabel('Title').fill('The autumn drop');
    await click(admin.getByRole('radio', { name: 'A draw' }));
    await admin.getByLabel('Opens at').fill(`${nextWeek}T18:00`);
    await admin.getByLabel('Shipping countries').fill('US, CA, GB');
    await show(admin, 'setup-selling', 'Entries close and the winners are drawn');
    await press(admin, 'Save settings');
    await expectText(admin.frameLocator('iframe').locator('body'), 'Ridge jacket');
    await show(admin, 'setup-preview', 'as buyers will see it');
    await goTo(admin, 'Next: Rehearsal');
  }

  async function rehearse(admin) {
    await admin.getByLabel('Pretend buyers').fill('40');
    await press(admin, 'Rehearse');
    await admin.getByRole('progressbar').waitFor();
    await admin.getByRole('progressbar').waitFor({ state: 'detached', timeout: 240_000 });
    await show(
      admin,
      'setup-rehearsal',
      'Nothing oversold or lost',
      'ordered and paid',
      'Sold out',
    );
    await expectText(admin.getByRole('table', { name: 'Who won' }), 'Place');
    await goTo(admin, 'Next: Checklist');
    // The button is off for its first moment on the page, which the picture should not show.
    await admin.getByRole('button', { name: 'Publish the drop' }).click({ trial: true });
    await show(admin, 'setup-checklist', 'Ready to publish', '58 units', 'the books balanced');

    const withLetDown = async (route) => {
      const json = await (await route.fetch()).json();
      json.result.endings.ORDER_EXPIRED = 3;
      await route.fulfill({ json });
    };
    await admin.route('**/admin/rehearsal', withLetDown);
    await admin.reload();
    await expectText(admin, '3 of 40 pretend buyers could not order or pay');
    await admin.unroute('**/admin/rehearsal', withLetDown);
    await admin.reload();
    await expectText(admin, 'the books balanced');
  }

  /** Returns the inbox's page. */
  async function signUp(page) {
    await press(page, 'Sign in');
    await page.getByLabel('E-mail address').fill(address);
    await press(page, 'E-mail me a sign-in link');
    const inbox = await inNewTab(page, `${url}/`);
    await click(inbox.getByRole('link', { name: 'Inbox' }));
    await click(inbox.getByRole('link', { name: 'Your sign-in link' }));
    const [linked] = await Promise.all([
      page.context().waitForEvent('page'),
      inbox.frameLocator('iframe').getByRole('link', { name: 'Sign in' }).click(),
    ]);
    await expectText(linked, address);
    await linked.close();
    return inbox;
  }

  async function payByCard(page, price) {
    for (const step of ['Place order', `Pay $${price}`, `Pretend to pay ${price} USD`])
      await press(page, step);
    await expectText(page, 'Your order is paid');
    return page.locator('.order-number code').innerText();
  }

  it('is set up, rehearsed, sold and packed, and the next one begun', async function () {
    this.timeout(900_000);
    const admin = await signIn(await visit('/console/', { timezoneId: 'Europe/London' }), 'root');
    await loadProducts(admin);
    await brand(admin);
    await scheduleDraw(admin);
    await rehearse(admin);

    const page = await visit('/shop/?product=ridge-jacket', {
      watchEveryTab: true,
      timezoneId: 'Asia/Tokyo',
    });
    await show(page, 'shop-hidden', 'Coming soon');
    expect(await page.content()).to.not.include('Ridge jacket');
    await press(admin, 'Publish the drop');
    await show(admin, 'setup-published', 'Your drop is published');
    await page.reload();
    await show(page, 'shop-product', 'sheds a shower');
    await press(page, 'Close');
    await show(page, 'shop-before-opening', 'This sale is a draw', 'GMT+9', 'Fieldnote');
    const opensAt = await page.locator('.opening time').getAttribute('datetime');
    const calendar = await page
      .getByRole('link', { name: 'Add to calendar' })
      .evaluate((a) => a.href);
    const event = await fetch(calendar);
    expect(event.headers.get('content-type')).to.equal('text/calendar; charset=utf-8');
    expect(await event.text()).to.include(`DTSTART:${opensAt.replace(/[-:]|\.000/g, '')}\r\n`);

    const inbox = await signUp(page);
    async function expectMail(subject, text) {
      await eventually(async () => {
        await inbox.goto(new URL('/', inbox.url()).href);
        expect(await inbox.getByRole('link', { name: subject }).count()).to.equal(1);
      });
      await click(inbox.getByRole('link', { name: subject }));
      await expectText(inbox.frameLocator('iframe').locator('body'), text);
    }
    await press(page, 'Add Enamel camp mug');
    await press(page, 'Enter the draw');
    await show(page, 'shop-in-draw', 'You are in the draw');

    await goTo(admin, 'Settings');
    await admin.getByLabel('Opens at').fill(longAgo);
    await press(admin, 'Save settings');
    await check(admin, 'Saved the settings');
    await eventually(async () => {
      await page.reload();
      await page.getByText('You have won').first().waitFor({ timeout: 5_000 });
    }, 90_000);
    await show(page, 'shop-won', 'You have won');
    const first = await payByCard(page, '18.50');
    await show(page, 'shop-paid', first);
    await expectMail(`Your receipt for order ${first}`, '1 × Enamel camp mug');
    await goTo(admin, 'Overview');
    await show(admin, 'console-overview', '$18.50', '65 of 66 left, 8 of them off sale');

    await goTo(admin, 'Packing');
    await show(admin, 'console-packing', first, 'Pretend buyer');
    await press(admin, `Fulfil: ${address}`);
    await admin.getByLabel('Reference').fill('Parcel 17');
    await check(admin, 'Mark fulfilled');
    await press(admin, 'Mark fulfilled');
    await expectMail(`Order ${first} has shipped`, 'Parcel 17');

    await goTo(admin, 'Setup');
    await press(admin, 'Prepare the next drop');
    await show(admin, 'console-next-sale', 'What carries over');
    await click(admin.getByRole('radio', { name: 'No line' }));
    await admin.getByLabel('Opens at').fill(longAgo);
    await admin.getByLabel('Title').fill('The winter drop');
    await press(admin, 'Start sale 2');
    await expectText(admin, 'Hidden from buyers');
    const onward = admin.getByRole('link', { name: 'Next: Look' });
    await onward.waitFor();
    await admin.getByLabel('File of items').setInputFiles(fileAt('products_export.csv'));
    await onward.waitFor({ state: 'hidden' });
    await goToStep(admin, 'Time and selling');
    await admin.getByRole('link', { name: 'Next: Preview' }).waitFor();
    await admin.getByLabel('Title').fill('Not to be saved');
    await admin.getByRole('link', { name: 'Go on without saving' }).waitFor();

    // Only a POST tries the mail server.
    const refused = ['mail', 'schedule'].map((code) => ({
      code,
      problem: `No ${code}.`,
      remedy: '',
    }));
    const answer = (route, request) =>
      request.method() === 'POST' ? route.fulfill({ json: refused }) : route.fallback();
    await admin.route('**/admin/warnings', answer);
    await goToStep(admin, 'Checklist');
    await expectText(admin, 'Not ready: 2 things to fix');
    expect(await admin.getByText('Mail goes out').count()).to.equal(0);
    await admin.unroute('**/admin/warnings', answer);
    await press(admin, 'Check again');
    await show(admin, 'setup-next-checklist', 'has not been rehearsed', 'order at once');
    await press(admin, 'Publish the drop');
    await expectText(admin, 'Your drop is published');

    // The buyer is still signed in, and may order again.
    const later = await inNewTab(page, `${url}/shop/`);
    await page.close();
    await expectText(later, 'The winter drop');
    await press(later, 'Add First frost beanie');
    const second = await payByCard(later, '29.00');
    await goTo(admin, 'Orders');
    await admin.getByLabel('Sale', { exact: true }).selectOption('all');
    await show(admin, 'console-orders', first, second);
    for (const name of [`Refund: ${address}, sale 2`, 'Refund $29.00']) await press(admin, name);
    await expectMail(`A refund for order ${second}`, '29.00 USD');
    await goTo(admin, 'Audit');
    await press(admin, 'Run the audit');
    await show(admin, 'console-audit', 'The books balance');
  });

  it('suggests only a login that it has, and can be simulated with a list of addresses', async function () {
    this.timeout(180_000);
    expect(banner).to.include(`${url}/console/#setup`).and.not.include('buyer1');
    const body = /-d '(.*)'/.exec(banner)[1];
    expect((await fetch(`${url}/login`, { method: 'POST', body })).status).to.equal(200);
    const endings = await cli.json([
      'simulate',
      ...cli.files({ users: 'email\nbo@example.test\n' }),
      '--buyers',
      '6',
      '--seconds',
      '0',
    ]);
    expect(endings.paid).to.be.above(0);
    expect(['paid', 'cancelled', 'ITEM_OUT_OF_STOCK']).to.include.members(Object.keys(endings));
  });
});
