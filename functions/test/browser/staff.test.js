import { expect } from 'chai';
import { firebaseProjectId as projectId, getFirebase } from '../support/lab.js';
import { eventually, useShop } from '../support/shop.js';
import { followStaffLink, openConsoleAs } from '../support/staff.js';
import { describeInBrowser } from './browser.js';
import { check } from './check.js';
import { continueWithGoogle, googleScripts } from './pretend-google.js';
import { button, desktop, expectText, goTo, inNewTab, phone, press, signIn } from './steps.js';

describeInBrowser('staff in the console', (open) => {
  const shop = useShop({ projectId });
  const visit = (path, options = desktop) =>
    open(shop.api.url + path, {
      ...options,
      watchEveryTab: true,
      origins: [`http://${shop.sale.authHost}`, googleScripts],
    });
  const tabsOf = (page) =>
    page.getByRole('navigation', { name: 'Console' }).getByRole('link').allInnerTexts();
  const scriptsOf = (page) =>
    page.evaluate(
      `performance.getEntriesByType('resource').flatMap(({ name }) => /(\\w+)-\\w+\\.js$/.exec(name)?.[1] ?? [])`,
    );
  const appoint = (email, role) => shop.root.ok('POST', '/admin/staff', { email, role });

  before(async () => {
    await getFirebase();
    await (await shop.newBuyer()).buy({ 1: 1 });
    await (await shop.newBuyer()).order({ 2: 1 });
    await shop.root.ok('PATCH', '/admin/sale', { line: { turn_seconds: 60, per_minute: 60 } });
  });

  it('are added, given another role and removed by root', async () => {
    const email = 'someone.with.a.very.long.address@warehouse.staff.test';
    const page = await visit('/console/#staff', phone);
    await signIn(page, 'root');
    await press(page, 'Add a member');
    await page.getByLabel('E-mail address').fill(email);
    await page.getByRole('radio', { name: 'Packer' }).check();
    await check(page, 'Add a member of staff');
    await press(page, 'Add');
    await check(page, `${email} is now a packer`, 'Change role');
    await press(page, `Change role: ${email}`);
    await page.getByRole('radio', { name: 'Manager' }).check();
    await press(page, 'Save');
    await expectText(page.getByRole('table'), 'Manager');
    await press(page, `Remove: ${email}`);
    await press(page, 'Remove the member');
    await expectText(page, 'No staff yet');
    expect(await scriptsOf(page)).to.deep.equal(['console']);
  });

  it('see only what their role can do, follow a change of it, and are shown out once removed', async () => {
    const email = 'ada.of.the.long.address@warehouse.staff.test';
    const page = await openConsoleAs(shop, open, 'packer', { ...desktop, email });
    const refused = [];
    page.on('response', (reply) => reply.status() === 403 && refused.push(reply.url()));
    await page.clock.install();
    await page.reload();
    await expectText(page.getByRole('banner'), email);
    expect(await page.getByRole('heading', { level: 1 }).innerText()).to.equal('Packing');
    await page.getByLabel('Show').selectOption({ index: 1 });
    expect(page.url()).to.include('#packing?');
    await page.getByLabel('Show').selectOption({ index: 0 });

    const reading = ['Overview', 'Sales', 'Line', 'Items', 'Orders', 'Packing'];
    const managing = [
      ...reading.toSpliced(1, 0, 'Setup'),
      'Payments',
      'Buyers',
      'Mail',
      'Changes',
      'Look',
      'Settings',
      'Audit',
    ];
    const packing = /^(Fulfil|Upload|Address)/;
    const others = /^(Refund|Cancel|Mark|Edit|Add a|Pause|Post|Save|Start)/;
    for (const [role, tabs, buttons] of [
      ['packer', reading, [true, false]],
      ['viewer', reading, [false, false]],
      ['manager', managing, [true, true]],
    ]) {
      await appoint(email, role);
      await page.clock.fastForward(15_000);
      await expectText(page.getByRole('banner'), role[0].toUpperCase() + role.slice(1));
      expect(await tabsOf(page)).to.deep.equal(tabs);
      const shown = [];
      for (const tab of tabs) {
        await page.evaluate(`location.hash = '${tab.toLowerCase()}'`);
        await page.getByRole('heading', { level: 1, name: tab }).waitFor();
        await eventually(async () => expect(await page.locator('.loading').count()).to.equal(0));
        shown.push(...(await page.getByRole('button').allInnerTexts()));
      }
      const has = (pattern) => shown.some((name) => pattern.test(name));
      expect([packing, others].map(has), `${role}: ${shown}`).to.deep.equal(buttons);
    }
    expect(refused).to.deep.equal([]);

    const { id } = await appoint(email, 'manager');
    await shop.root.ok('DELETE', `/admin/staff/${id}`);
    await page.clock.fastForward(15_000);
    await expectText(page, 'Your session has ended');
    await goTo(page, 'Use your own address');
    await button(page, 'E-mail me a sign-in link').waitFor();
  });

  it("are told only after the link that they are not on the list, and leave a buyer's tab alone", async () => {
    const buyer = await signIn(await visit('/shop/', phone), 'buyer9');
    await expectText(buyer.getByRole('banner'), 'buyer9');
    const page = await inNewTab(buyer, `${shop.api.url}/console?staff`);
    await check(page, 'Sign in as staff', 'E-mail address');
    expect(await scriptsOf(page)).to.deep.equal(['console']);
    await followStaffLink(shop, page, 'stranger@staff.test');
    await expectText(page, 'Ask root whether your address is on the staff');

    await appoint('gus@staff.test', 'viewer');
    await continueWithGoogle(page, { sub: 'gus', email: 'gus@staff.test', email_verified: true });
    await expectText(page.getByRole('banner'), 'gus@staff.test');
    await page.waitForURL(`${shop.api.url}/console/#overview`);
    expect(await scriptsOf(page)).to.deep.equal(['console']);
    await press(page, 'Sign out');
    await press(page, 'Everywhere');
    await expectText(page, 'Sign in to run the sale');
    await buyer.reload();
    await expectText(buyer.getByRole('banner'), 'Balance');
  });
});
