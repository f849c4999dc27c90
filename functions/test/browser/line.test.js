import { hash } from 'node:crypto';
import { expect } from 'chai';
import { lineKey } from '../../lib/features/line/documents.js';
import { Draw } from '../../lib/features/line/rules/draw.js';
import { eventually } from '../support/shop.js';
import { describeInBrowser } from './browser.js';
import { markup } from './check.js';
import { check, hurry, panelOf, reread, tomorrow, useLine } from './line.js';
import { button, click, desktop, expectText, phone, press, signIn } from './steps.js';

const otherSeed = 'ab'.repeat(32);
const sha256 = (text) => hash('sha256', text);

describeInBrowser('the line in the storefront', (open) => {
  const shop = useLine(open);
  const cartOf = (page) => page.getByRole('complementary');

  async function choose(page, product, size) {
    await press(page, `Choose ${product}`);
    await click(page.getByRole('radio', { name: size }));
  }

  it('leads from a size that sells out to a checked place, a switch, a hold and an order', async () => {
    await shop.newLine({ opens_at: tomorrow() });
    const { seed_hash } = await shop.api.ok('GET', '/line');
    // Three want the two small jackets, and the storefront's buyer takes the ticket that will be last.
    const draw = Draw.of((await shop.store.reads.one(lineKey)).seed, 3);
    const ticket = [1, 2, 3].find((each) => draw.positionOf(each) === 3);
    const rivals = await shop.crowd(ticket - 1, { 'FN-JKT-S': 1 });
    const buyer = await shop.newBuyer();
    const page = await shop.visit(buyer, desktop);
    await choose(page, 'Ridge jacket', /^S/);
    for (const name of ['Add to cart', 'Join the line']) await press(page, name);
    await shop.wishes(buyer, { 'FN-JKT-S': 1 });
    rivals.push(...(await shop.crowd(3 - ticket, { 'FN-JKT-S': 1 })));
    await check(page, 'You are in the line', 'no need to hurry', 'Have joined\n3');
    await expectText(
      page.locator('.wish', { hasText: 'You have chosen:' }),
      '1 × Ridge jacket · S',
    );

    await shop.editLine({ message: markup('message') });
    await shop.set({ opens_at: null });
    await expectText(page, 'You are number 3');
    for (const text of ['Ahead of you\n2', 'The line is paused', 'may run out', markup('message')])
      await expectText(panelOf(page), text);
    expect(await button(page, 'Order when it is your turn').isDisabled()).to.equal(true);
    await press(page, 'Check my place');
    await check(
      page,
      'Your place checks out',
      'cannot prove',
      `verify-line ${shop.api.url} --ticket ${ticket} --position 3 --seed-hash ${seed_hash}`,
    );
    await press(page, 'Close');

    await shop.editLine({ paused: false });
    await expectText(panelOf(page), 'Ridge jacket · S is all reserved for other buyers');
    for (const rival of rivals) await rival.ok('POST', '/orders', { cart_id: rival.cartId });
    await page.reload();
    await check(
      page,
      'None left now: Ridge jacket · S. Unpaid orders may come back. You keep your place',
      'You are number 3',
    );
    expect(await panelOf(page).innerText()).to.not.match(/likely|Estimated wait/);
    expect(await page.locator('.ways button').allInnerTexts()).to.deep.equal([
      'Switch to M',
      'Switch to L',
    ]);

    const firstSeen = page.locator('.checkout').evaluate(
      (cart) =>
        new Promise((resolve) => {
          new globalThis.MutationObserver((_, observer) => {
            const { textContent, ariaDisabled } = cart.querySelector('.primary');
            if (textContent !== 'Place order') return;
            observer.disconnect();
            resolve(ariaDisabled);
          }).observe(cart, { subtree: true, childList: true, characterData: true });
        }),
    );
    await press(page, 'Switch to M');
    expect(await firstSeen, 'the order button is off as it appears').to.equal('true');
    await check(page, 'It is your turn', 'Time left to order', 'Held for you until');
    await expectText(page.locator('.wish'), '1 × Ridge jacket · M');
    expect(await buyer.ok('GET', '/line/me')).to.include({ ticket, position: 3, state: 'called' });
    expect(await buyer.ok('GET', `/items/${shop.ids['FN-JKT-M']}`)).to.include({ held: 1 });
    expect(await page.title()).to.match(/^It is your turn · 0:\d\d · Fieldnote/);
    expect(await page.locator('[aria-live=assertive]').textContent()).to.equal('It is your turn');
    await press(page, 'Place order');
    await check(page, 'You have ordered', 'Awaiting payment');
    expect(await page.title()).to.equal('Fieldnote autumn drop');

    await press(page, 'Cancel order');
    await check(page, 'Cancelling gives up your turn');
    await press(page, 'Give up my turn');
    await check(page, 'Your turn has ended', 'Join the line to order');
    await press(page, 'Join again');
    await expectText(page, 'Held for you until');
  });

  it('switches a held size under a limit of one, and keeps the hold if the other has just gone', async () => {
    const boot = { product: 'boot', name: 'Boot', price: 100, stock: 1, max_per_product: 1 };
    for (const variant of ['40', '41', '42']) await shop.add({ ...boot, variant, sku: variant });
    await shop.newLine();
    await shop.editLine({ paused: false });
    const { buyer, page } = await shop.join(phone, { 40: 1, 'FN-MUG': 3 });
    const rival = await shop.newBuyer();
    await expectText(cartOf(page), 'Held for you');
    await page.evaluate('scrollTo(0, 0)');
    const { y, height } = await button(page, 'Place order').boundingBox();
    expect(y + height, 'the order button is in view').to.be.below(phone.viewport.height);

    await press(page, 'Hide');
    await choose(page, 'Boot', '41');
    await check(page, '40\nHeld for you', 'Limit 1 per order, in any size');
    expect(await button(page, 'Add it as well').count()).to.equal(0);
    await page.route(
      '**/carts',
      (route) =>
        shop
          .wish(rival, { 41: 1 })
          .then(() => shop.becomes(rival, 'called'))
          .then(() => route.continue()),
      { times: 1 },
    );
    await press(page, 'Switch from 40 to 41');
    await expectText(cartOf(page), 'What was held is still yours');
    await expectText(cartOf(page), '1 × Boot · 40');
    await shop.wishes(buyer, { 40: 1, 'FN-MUG': 3 });

    await press(page, 'Hide');
    await choose(page, 'Boot', '42');
    expect(await page.getByRole('radio', { name: '41 All reserved' }).isDisabled()).to.equal(true);
    await press(page, 'Switch from 40 to 42');
    await expectText(cartOf(page), '1 × Boot · 42');
    await shop.wishes(buyer, { 42: 1, 'FN-MUG': 3 });

    await shop.edit('42', { on_sale: false });
    await expectText(panelOf(page), 'No longer on sale: Boot · 42');
    await expectText(panelOf(page), 'You are number 1');
    await press(page, 'Hide');
    await press(page, 'Go on without it');
    await expectText(page.locator('.held'), '3 × Enamel camp mug');
  });

  it('reads as a draw when turns are long, from the wait for the beacon to a win on another device', async () => {
    await shop.newLine({ opens_at: tomorrow(), line: { turn_seconds: 259_200, per_minute: 600 } });
    const [buyer] = await shop.crowd(1, { 'FN-LAMP': 1 });
    buyer.cartId = undefined;
    const page = await shop.visit(buyer, { ...phone, timezoneId: 'Asia/Tokyo' });
    await expectText(cartOf(page), '1 × Storm lantern');
    for (const text of [
      'in the draw',
      'Entries close',
      'no e-mail',
      'None left now: Storm lantern',
    ])
      await expectText(panelOf(page), text);
    expect(await panelOf(page).innerText()).to.not.include('Put what you want');

    const changed = (more) => async (route) =>
      route.fulfill({ json: { ...(await (await route.fetch()).json()), ...more } });
    const beacon = { state: 'waiting', round: 7 };
    await page.route('**/line', changed({ beacon, joined_before_opening: 1_234 }));
    await page.route('**/sale', changed({ mail_from: 'shop@example.test' }));
    await page.route(`${shop.api.url}/me`, changed({ email: 'ada@example.test' }));
    await page.reload();
    await check(page, 'Waiting for the draw', 'Entries\n1,234', 'If it is late', 'gets an e-mail');
    await page.unrouteAll({ behavior: 'ignoreErrors' });

    await shop.set({ opens_at: null });
    await shop.editLine({ paused: false });
    await shop.edit('FN-LAMP', { add_stock: 1 });
    await shop.becomes(buyer, 'called');
    await hurry(page);
    const endsAt = new Date((await buyer.ok('GET', '/line/me')).turn_ends_at);
    const inTokyo = (parts) => endsAt.toLocaleString('en-US', { timeZone: 'Asia/Tokyo', ...parts });
    await check(page, 'You have won', `${inTokyo({ month: 'short', day: 'numeric' })}, `);
    expect((await page.locator('.held').innerText()).replace(/\s/g, ' ')).to.include(
      `${inTokyo({ timeStyle: 'short' }).replace(/\s/g, ' ')} GMT+9: 1 × Storm lantern`,
    );
    expect(await page.getByRole('timer').count()).to.equal(0);
    expect(await page.title()).to.equal('You have won · Fieldnote autumn drop');
  });

  it('joins a visitor once they have signed in, and shows another tab that they have left', async () => {
    await shop.newLine({ sign_up: true });
    const buyer = await shop.newBuyer();
    const page = await open(`${shop.api.url}/shop/`, phone);
    await check(page, 'This sale has a line');
    await press(page, 'Join the line');
    await expectText(page, 'Sign in to join the line');
    await click(page.getByText('password').first());
    await signIn(page.getByRole('dialog'), buyer.username);
    await expectText(page, 'Nothing will be held for you until');
    await press(page, 'Check my place');
    for (const text of ['only in part', 'noted no hash']) await expectText(page, text);
    await press(page, 'Close');

    const [tab] = await Promise.all([
      page.waitForEvent('popup'),
      page.evaluate('void open(location.href)'),
    ]);
    await press(tab, 'Add Enamel camp mug');
    await shop.wishes(buyer, { 'FN-MUG': 1 });
    await expectText(panelOf(page), 'likely to last');
    await shop.set({ sign_up: false });
    await press(page, 'Leave the line');
    await check(page, 'You give up your place');
    await shop.becomes(buyer, 'waiting');
    await press(page, 'Give up my place');
    for (const each of [page, tab]) await expectText(panelOf(each), 'Join the line');
    expect((await buyer.get('/line/me')).status).to.equal(404);
  });

  it('flags a seed, a position or a ticket that is not what was promised', async () => {
    await shop.newLine({ opens_at: tomorrow() });
    await shop.crowd(2);
    const { buyer, page } = await shop.join(desktop);
    const kept = () => page.evaluate('Object.keys(localStorage).join()');
    await eventually(async () => expect(await kept()).to.include('draw-'));
    let lies = { line: { seed_hash: sha256(otherSeed) } };
    await page.route(/\/line(\/me)?$/, async (route) => {
      const truth = await (await route.fetch()).json();
      await route.fulfill({ json: { ...truth, ...lies[route.request().url().split('/').pop()] } });
    });
    // The shop shows another hash before the opening, and afterwards the seed that has it.
    for (let polls = 0; polls < 2; polls++)
      await Promise.all([page.waitForResponse('**/line'), hurry(page)]);
    await shop.set({ opens_at: null });
    await page.reload();
    await press(page, 'Check my place');
    for (const [told, finding] of [
      [
        { line: { seed: otherSeed, seed_hash: sha256(otherSeed) } },
        'does not have the hash that this browser noted',
      ],
      [{ me: { position: 9 } }, 'but the shop gave you 9'],
      [{ line: { joined_before_opening: 2 }, me: { position: 3 } }, 'left out of the shuffle'],
      [{ me: { ticket: 1 } }, 'the shop now says 1'],
    ]) {
      lies = told;
      await reread(page, buyer);
      await expectText(page, finding);
      await expectText(page, 'Your place does not check out');
    }
    await check(page, 'does not check out');
    await page.unrouteAll({ behavior: 'ignoreErrors' });
  });

  it('explains each refusal, ends a turn that is missed, and follows the line being turned off', async () => {
    await shop.newLine();
    await shop.editLine({ paused: false });
    const { buyer, page } = await shop.join(desktop, { 'FN-MUG': 1 });
    await expectText(cartOf(page), 'Held for you');
    await page.route('**/carts/*', async (route) => {
      if (route.request().method() === 'GET') return route.continue();
      await shop.root.patch(`/admin/items/${shop.ids['FN-HAT']}`, { add_stock: -36 });
      await route.continue();
    });
    await press(page, 'Add First frost beanie');
    for (const text of ['What was held is still yours', '1 of 4 units'])
      await expectText(cartOf(page), text);
    await page.route(
      '**/orders',
      (route) => buyer.ok('DELETE', '/line/me').then(() => route.continue()),
      { times: 1 },
    );
    await press(page, 'Place order');
    await expectText(page, 'It is not your turn, so nothing was ordered');
    await shop.set({ line: { turn_seconds: 1, per_minute: 600 } });
    for (const [code, text] of Object.entries({
      ALREADY_ENTERED: 'another account with your mailbox',
      ADDRESS_NOT_ACCEPTED: 'throwaway',
      ACCOUNT_BANNED: 'barred this account',
      TOO_MANY_TICKETS: 'cannot join it again',
      BOT_CHECK_FAILED: 'did not pass',
    })) {
      await page.route('**/line', (route) =>
        route.request().method() === 'GET'
          ? route.continue()
          : route.fulfill({ status: 403, json: { code } }),
      );
      await button(page, 'Join the line').click();
      await expectText(panelOf(page), text);
    }
    await page.unroute('**/line');
    await button(page, 'Join the line').click();
    await expectText(page, 'Your turn has ended');
    await shop.set({ line: null });
    await panelOf(page).waitFor({ state: 'detached' });
    await press(page, 'Place order');
    await expectText(page, 'Awaiting payment');
  });

  it('says that all is reserved, then sold, and then closed, and nothing more hopeful', async () => {
    for (const sku of Object.keys(shop.ids)) await shop.edit(sku, { on_sale: false });
    await shop.add({ sku: 'last', name: 'The last one', price: 100, stock: 1 });
    await shop.newLine({ sign_up: true });
    const [first] = await shop.crowd(1, { last: 1 });
    const { buyer, page } = await shop.join(phone);
    const visitor = await open(`${shop.api.url}/shop/`, { ...phone, locale: 'zh-CN' });
    await expectText(page, 'Ahead of you\n1');
    await expectText(page.locator('.clock.open'), 'The sale is open');
    await shop.editLine({ paused: false });
    await expectText(page.locator('.clock:not(.open)'), 'All reserved');
    await first.buy({ [shop.ids.last]: 1 });
    await expectText(
      panelOf(page).locator('[aria-live]'),
      'Sold out. You stay on the waiting list',
    );
    await expectText(page.locator('.clock:not(.open)'), 'Sold out');
    await expectText(visitor, '已售罄。 加入排队即可候补。');
    await page.reload();
    await press(page, 'Wait for it The last one');
    await check(page, 'The last one has sold out', 'You are number 2');

    await shop.set({ closes_at: new Date().toISOString() });
    await eventually(async () => {
      await reread(page, buyer);
      expect(await panelOf(page).innerText()).to.equal('The line has closed\nCheck my place');
    });
    expect(await page.locator('main').innerText()).to.not.match(/wait|likely|your turn/i);

    await shop.set({ closes_at: null, line: null });
    await visitor.reload();
    await expectText(visitor.locator('.clock:not(.open)'), '已售罄');
  });
});
