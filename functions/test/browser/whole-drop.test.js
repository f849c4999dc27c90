import { expect } from 'chai';
import { startOnFreePort, useCli } from '../../../scripts/test/cli/cli.js';
import { eventually } from '../support/shop.js';
import { describeInBrowser } from './browser.js';
import { check } from './check.js';
import { click, desktop, expectText, goTo, inNewTab, press, signIn } from './steps.js';

describeInBrowser('two months of a started shop, with no terminal', (open) => {
  const cli = useCli();
  const [address, longAgo] = ['ada@example.test', '2020-02-01T09:00'];
  let url;

  before(async function () {
    this.timeout(180_000);
    const args = await startOnFreePort('--sample', 'drop', '--fast-hashes');
    const shop = cli.spawn(args);
    await eventually(() => expect(shop.stdout, shop.stderr).to.include('Ctrl-C'), 170_000);
    url = `http://127.0.0.1:${args[2]}`;
  });

  async function buyByCard(page, name, price) {
    await press(page, 'Join the line');
    await press(page, `Add ${name}`);
    await expectText(page, 'It is your turn');
    for (const step of ['Place order', `Pay $${price}`, `Pretend to pay ${price} USD`])
      await press(page, step);
    await expectText(page, 'Your order is paid');
    return page.locator('.order-number code').innerText();
  }

  it("keeps a buyer signed in and told, while root starts the next sale and ends the last one's work", async () => {
    const admin = await signIn(await open(`${url}/console/#settings`, desktop), 'root');
    await admin.getByLabel('Opens at').fill(longAgo);
    await press(admin, 'Save settings');
    await expectText(admin, 'Saved the settings');

    const page = await open(`${url}/shop/`, { ...desktop, anyLoopback: true, watchEveryTab: true });
    await press(page, 'Sign in');
    await page.getByLabel('E-mail address').fill(address);
    await press(page, 'E-mail me a sign-in link');
    const inbox = await inNewTab(page, `${url}/`);
    await click(inbox.getByRole('link', { name: 'Inbox' }));
    const message = inbox.frameLocator('iframe');
    await click(inbox.getByRole('link', { name: 'Your sign-in link' }));
    const [linked] = await Promise.all([
      page.context().waitForEvent('page'),
      message.getByRole('link', { name: 'Sign in' }).click(),
    ]);
    await expectText(linked, address);
    await linked.close();

    async function expectMail(subject, text) {
      await goTo(inbox, 'Inbox');
      await click(inbox.getByRole('link', { name: subject }));
      await expectText(message.locator('body'), text);
    }
    const first = await buyByCard(page, 'Enamel camp mug', '18.50');
    await expectMail(`Your receipt for order ${first}`, '1 × Enamel camp mug');

    await goTo(admin, 'Sales');
    await press(admin, 'Start the next sale');
    await admin.getByLabel('Opens at').fill(longAgo);
    await admin.getByLabel('Title').fill('Winter drop');
    await press(admin, 'Start sale 2');
    await expectText(admin, 'Sale 2 has begun');

    const later = await inNewTab(page, `${url}/shop/`);
    await page.close();
    await expectText(later, 'Winter drop');
    const second = await buyByCard(later, 'First frost beanie', '29.00');

    await goTo(admin, 'Orders');
    await admin.getByLabel('Sale', { exact: true }).selectOption('all');
    await press(admin, `Fulfil: ${address}, sale 1`);
    await admin.getByLabel('Reference').fill('Parcel 17');
    for (const name of ['Mark fulfilled', `Refund: ${address}, sale 2`, 'Refund $29.00'])
      await press(admin, name);
    await expectMail(`Order ${first} has shipped`, 'Parcel 17');
    await expectMail(`A refund for order ${second}`, '29.00 USD');
    await goTo(admin, 'Audit');
    await press(admin, 'Run the audit');
    await check(admin, 'The books balance');
  });
});
