import { readFile } from 'node:fs/promises';
import { expect } from 'chai';
import { parse } from 'csv-parse/sync';
import { Receiver, useCardShop } from '../support/cards.js';
import { firebaseProjectId as projectId, getFirebase } from '../support/lab.js';
import { eventually } from '../support/shop.js';
import { describeInBrowser } from './browser.js';
import { check, markup } from './check.js';
import { continueWithGoogle, googleScripts } from './pretend-google.js';
import {
  button,
  desktop,
  expectText,
  goTo,
  inNewTab,
  phone,
  press,
  refuseAsBusy,
  signIn,
} from './steps.js';

describeInBrowser('signing up in the storefront', (open) => {
  const shop = useCardShop({
    projectId,
    settings: { sign_up: true, shipping_countries: ['GB', 'US'] },
  });
  const authUrl = () => `http://${shop.sale.authHost}`;
  const visit = (url = `${shop.api.url}/shop/`, options = desktop, ...origins) =>
    open(url, {
      ...options,
      watchEveryTab: true,
      origins: [shop.api.url, authUrl(), shop.stripe.url, ...origins],
    });
  let receiver;

  before(async () => {
    await getFirebase();
    receiver = await Receiver.start();
  });
  after(() => receiver.stop());

  async function linkSentTo(address) {
    const reply = await fetch(`${authUrl()}/emulator/v1/projects/${projectId}/oobCodes`);
    return (await reply.json()).oobCodes.findLast(({ email }) => email === address).oobLink;
  }

  async function askForLink(page, address) {
    await page.getByLabel('E-mail address').fill(address);
    await press(page, 'E-mail me a sign-in link');
    await expectText(page, `We have sent a link to ${address}`);
    return linkSentTo(address);
  }

  it('takes a new visitor from an e-mail link to a paid order, a webhook and the export', async () => {
    await receiver.join(shop.root);
    const first = await visit();
    await press(first, 'Add Item 3');
    const link = await askForLink(first, 'ada@example.test');
    const writes = [];
    first.on('request', (request) => request.method() === 'GET' || writes.push(request.url()));
    let page = await inNewTab(first, link);
    for (const tab of [page, first]) await expectText(tab.getByRole('complementary'), '1 × Item 3');
    expect(writes, 'the tab that asked adds nothing itself').to.deep.equal([]);
    expect(page.url()).to.equal(`${shop.api.url}/shop/`);
    expect(await page.getByRole('banner').innerText())
      .to.include('ada@example.test')
      .and.not.include('Balance');
    const kept =
      'indexedDB.databases().then((all) => [...all.map(({ name }) => name), ...Object.keys(localStorage)])';
    expect((await page.evaluate(kept)).join()).to.not.match(/authUser|LocalStorage|email/);

    await page.goto(link);
    await check(page, 'Finish signing in');
    await press(page, 'Carry on as ada@example.test');
    await press(page, 'Place order');
    await press(page, 'Pay $10.02');
    await expectText(page, 'This is not Stripe');
    // As when a bank's app sends the buyer back to a new tab.
    page = await inNewTab(page);
    await page.getByLabel('Address').fill('12 Analytical Row');
    await press(page, 'Pretend to pay 10.02 USD');
    // No event from Stripe is delivered here, so it is the buyer's return that settles it.
    await expectText(page, 'Your order is paid');
    await expectText(page, '12 Analytical Row');

    const paid = await eventually(async () => {
      await shop.runJobs();
      return receiver.received.find(({ type }) => type === 'order.paid').data;
    });
    expect(paid).to.include({ email: 'ada@example.test', total: 1_002 });
    const admin = await signIn(await open(`${shop.api.url}/console/#orders`), 'root');
    const [download] = await Promise.all([
      admin.waitForEvent('download'),
      press(admin, 'Export CSV'),
    ]);
    const [row] = parse(await readFile(await download.path()), { columns: true, bom: true });
    expect(row.email).to.equal('ada@example.test');
    expect(Object.values(row)).to.include.members([paid.id, '12 Analytical Row', 'GB']);
    await shop.expectCleanAudit();
  });

  it('shows anyone the items, and fetches Firebase only once a link is asked for', async () => {
    const page = await visit(undefined, { ...phone, locale: 'zh-CN' });
    const scripts = () =>
      page.evaluate(
        `performance.getEntriesByType('resource').flatMap(({ name }) => /(\\w+)-\\w+\\.js$/.exec(name)?.[1] ?? [])`,
      );
    await shop.root.ok('PATCH', '/admin/items/1', { name: markup('name'), description: 'Woollen' });
    await check(page, markup('name'));
    await goTo(page, markup('name'));
    await expectText(page, 'Woollen');
    await press(page, '加入购物车');
    await page.getByText('使用用户名和密码').click();
    await check(page, '登录后将自动加入购物车', '发送登录链接');
    expect(await scripts()).to.deep.equal(['shop']);
    await page.getByLabel('电子邮箱').fill('lin@example.test');
    await press(page, '发送登录链接');
    await check(page, '请查收邮件');
    expect(await scripts()).to.deep.equal(['shop', 'firebase']);
  });

  it('asks for the address on another device, outlasts a busy shop, and says when a link is spent', async () => {
    const first = await visit();
    await press(first, 'Add Item 4');
    const link = await askForLink(first, 'grace@example.test');
    const page = await visit(link, phone);
    const enter = async (tab, address) => {
      await tab.getByLabel('E-mail address').fill(address);
      await press(tab, 'Sign in');
    };
    await check(page, 'type the address');
    expect(page.url()).to.not.include('oobCode');
    await enter(page, 'other@example.test');
    await expectText(page, 'That address is not right');
    await page.route('**/login/firebase', (route) => refuseAsBusy(route, 60), { times: 1 });
    await enter(page, 'grace@example.test');
    await expectText(page, 'The shop is busy');
    await press(page, 'Sign in');
    await expectText(page, '1 × Item 4');
    await check(await inNewTab(first, link), 'has been used, or has expired', 'E-mail me');
  });

  it("signs in through Google's pop-up, if the address is verified, and lets in no other script", async () => {
    const page = await visit(undefined, desktop, googleScripts);
    await press(page, 'Add Item 5');
    await continueWithGoogle(page, {
      sub: '1',
      email: 'vague@example.test',
      email_verified: false,
    });
    await expectText(page, 'is not verified');
    const account = { sub: '2', email: 'joan@example.test', email_verified: true };
    expect(await continueWithGoogle(page, account)).to.deep.equal({ hasOpener: true });
    await expectText(page, '1 × Item 5');
    const allowed = `['https://apis.google.com.example/', '/x.js'].map((url) => String(trustedTypes.defaultPolicy.createScriptURL(url)))`;
    expect(await page.evaluate(allowed)).to.deep.equal(['', '']);
  });

  it("opens Google's window during the press itself, and leaves none open after a failure", async () => {
    const page = await visit(undefined, desktop, googleScripts);
    await page.route(`${googleScripts}/**`, (route) => route.abort(), { times: 1 });
    await press(page, 'Sign in');
    // As Safari does. The second time, pop-ups are blocked altogether.
    await page.evaluate(`{
      const open = window.open;
      let presses = 0;
      window.open = (...args) => (event?.type === 'click' && ++presses !== 2 ? open(...args) : null);
      0;
    }`);
    const [popup] = await Promise.all([
      page.waitForEvent('popup'),
      press(page, 'Continue with Google'),
    ]);
    await expectText(page, 'cannot be reached');
    await eventually(() => expect(popup.isClosed()).to.equal(true));
    await press(page, 'Continue with Google');
    await expectText(page, "The browser blocked Google's window");
    await continueWithGoogle(page, { sub: '3', email: 'mary@example.test', email_verified: true });
    await expectText(page, 'Hello, mary@example.test');
  });

  it('keeps the choice of a buyer who has a password', async () => {
    const page = await visit();
    await press(page, 'Add Item 6');
    await page.getByText('Use a username and password').click();
    await signIn(page.getByRole('dialog'), 'buyer1');
    await expectText(page, '1 × Item 6');
  });

  it('offers the link in a sale for members, and tells a stranger that it is closed', async () => {
    await shop.root.ok('PATCH', '/admin/sale', { sign_up: false });
    const first = await visit();
    await expectText(first, 'This sale is for members');
    expect(await button(first, 'Add Item 2').count()).to.equal(0);
    await check(
      await inNewTab(first, await askForLink(first, 'new@example.test')),
      'not open to new buyers',
    );
  });

  it('carries the wish to join the line through the link', async () => {
    await shop.root.ok('PATCH', '/admin/sale', {
      sign_up: true,
      line: { turn_seconds: 600, per_minute: 600 },
    });
    const first = await visit();
    await press(first, 'Join the line');
    const page = await inNewTab(first, await askForLink(first, 'queuer@example.test'));
    await expectText(page, 'Leave the line');
    await shop.root.ok('PATCH', '/admin/sale', { line: null });
  });
});
