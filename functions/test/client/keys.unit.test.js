import { expect } from 'chai';
import { buyer, html, lost, refusal, root, storeOf, usePretendShop } from './pretend-shop.js';

const distinct = (values) => new Set(values).size;
const done = () => new Response(null, { status: 204 });

describe("the client's keys", () => {
  const { answer, client, keysOf, outcomeOf, pass, sentTo } = usePretendShop();
  const post = (shop, path, body, options) =>
    outcomeOf(shop.request('POST', path, { body, ...options }));
  const credit = (shop, options) => post(shop, 'credit', { amount: 5 }, options);

  for (const [name, body] of Object.entries({
    'a refund of some units': { items: [{ item_id: 7, count: 1 }] },
    'a restock': { add_stock: 5 },
    'a new item': { price: 200, stock: 0 },
  })) {
    it(`last through other writes and a reload for ${name}`, async () => {
      const options = { maxTries: 1, keyStore: storeOf() };
      answer('POST /add', lost, {});
      for (const path of ['add', 'other', 'add'])
        await post(client(options, root), path, path === 'add' ? body : {});
      expect(distinct(keysOf('POST /add'))).to.equal(1);
    });
  }

  for (const [name, route, call, count] of [
    ['are new for each join', 'POST /line', ({ line }) => line.join({ cart_id: 'c' }), 2],
    ['are new for each leaving', 'DELETE /line/me', ({ line }) => line.leave(), 2],
    ['stay with a bot token', 'POST /line', ({ line }) => line.join({ bot_token: 't' }), 1],
    [
      'can be given for a join',
      'POST /line',
      ({ line }) => line.join({}, { idempotencyKey: 'k' }),
      1,
    ],
  ]) {
    it(`${name}, after a call whose replies were all lost`, async () => {
      const shop = client({ maxTries: 2 });
      answer(route, lost, lost, {});
      for (let n = 0; n < 2; n++) await outcomeOf(call(shop));
      const keys = keysOf(route);
      expect([keys.length, distinct(keys.slice(0, 2)), distinct(keys)]).to.eql([3, 1, count]);
    });
  }

  it("are done with once the error's key has had its answer", async () => {
    const shop = client({ maxTries: 1 }, root);
    answer('POST /credit', lost, {});
    const { idempotencyKey } = await credit(shop);
    await credit(shop, { idempotencyKey });
    await credit(shop);
    expect(keysOf('POST /credit').map((key) => key === idempotencyKey)).to.deep.equal([
      true,
      true,
      false,
    ]);
  });

  it("are forgotten at a write under the caller's own key, which no other call gets", async () => {
    const shop = client({ maxTries: 1 });
    const add = (count, options) => outcomeOf(shop.carts.add('c', { item_id: 1, count }, options));
    answer('PATCH /carts/c', lost);
    await add(1);
    await add(-1, { idempotencyKey: 'mine' });
    await add(1);
    await add(-1, { idempotencyKey: 'mine too' });
    await add(-1);
    expect(distinct(keysOf('PATCH /carts/c'))).to.equal(5);
  });

  it('are each kept when like writes fail side by side', async () => {
    const shop = client({ maxTries: 1 }, root);
    answer('POST /credit', lost, lost, {});
    for (let n = 0; n < 2; n++) await Promise.all([credit(shop), credit(shop)]);
    const keys = keysOf('POST /credit');
    expect(keys.slice(2)).to.have.members(keys.slice(0, 2));
  });

  it('are not wiped by another tab that shares their store', async () => {
    const options = { maxTries: 1, keyStore: storeOf() };
    const [tab, other] = [client(options, root), client(options, root)];
    answer('POST /credit', lost, {});
    await credit(tab);
    await post(other, 'other', {});
    await credit(client(options, root));
    expect(distinct(keysOf('POST /credit'))).to.equal(1);
  });

  it('outlast a sign-in that ends between two tries', async () => {
    const shop = client({}, { ...buyer, refresh_token: undefined });
    answer('POST /pay', lost, refusal(401, 'INVALID_ACCESS_TOKEN'), {});
    expect(await outcomeOf(shop.orders.pay('o'))).to.include({ code: 'INVALID_ACCESS_TOKEN' });
    shop.auth.session = buyer;
    await shop.orders.pay('o');
    expect(distinct(keysOf('POST /pay'))).to.equal(1);
  });

  for (const status of [302, 403]) {
    it(`outlast a proxy's ${status}, which says nothing of the try before it`, async () => {
      const shop = client({}, root);
      answer('POST /credit', lost, html(status), html(status), {});
      expect(await credit(shop)).to.include({ code: 'NETWORK', isTransient: true });
      expect(await credit(shop)).to.include({ code: 'UNEXPECTED_REPLY', status });
      await credit(shop);
      expect(keysOf('POST /credit')).to.deep.equal(Array(4).fill(keysOf('POST /credit')[0]));
    });
  }

  it('go with the body as it was given, though the caller changes it meanwhile', async () => {
    const params = { cart_id: 'c', expected_total: 10 };
    answer('POST /orders', lost, {});
    const call = client().orders.create(params);
    params.expected_total = 99;
    await outcomeOf(call);
    const totals = sentTo('POST /orders').map(({ body }) => JSON.parse(body).expected_total);
    expect(totals).to.deep.equal([10, 10]);
  });

  describe('of a cart that is made with its items', () => {
    const items = [1, 2].map((item_id) => ({ item_id, count: 1 }));

    for (const [how, optionsFor] of Object.entries({
      'by the same call': () => ({}),
      "under the error's key": ({ idempotencyKey }) => ({ idempotencyKey }),
    })) {
      it(`are the same when it is repeated ${how}`, async () => {
        const shop = client({ maxTries: 1 });
        answer('POST /carts', { cart_id: 'c' });
        answer('PATCH /carts/c', done, lost, done);
        const error = await outcomeOf(shop.carts.create({ items }));
        await shop.carts.create({ items }, optionsFor(error));
        expect([keysOf('POST /carts'), keysOf('PATCH /carts/c')].map(distinct)).to.eql([1, 2]);
      });
    }

    it('put nothing in twice at a second press, and mix no two carts', async () => {
      const [shop, late] = [client({ keyStore: storeOf() }), Promise.withResolvers()];
      const made = { cart_id: 'c' };
      answer('POST /carts', made, () => late.promise, made);
      answer('PATCH /carts/c', done);
      const presses = [shop.carts.create({ items }), shop.carts.create({ items })];
      await pass(0);
      late.resolve(made);
      await Promise.all(presses);
      expect(distinct(keysOf('PATCH /carts/c'))).to.equal(2);
      await Promise.all(items.map((units) => shop.carts.create({ items: [units] })));
      expect(distinct(keysOf('POST /carts'))).to.equal(3);
    });
  });
});
