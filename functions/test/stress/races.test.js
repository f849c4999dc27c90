import { expect } from 'chai';
import { generateItems, generateUsers } from '../../../scripts/dev/lib/lab/lab.js';
import { countCodes } from '../support/client.js';
import { describeWithAnyWriters } from '../support/shop.js';

const stock = { 1: 50, 2: 50, 3: 1, 4: 20, 5: 1_000 };
const sale = { users: generateUsers(700), items: generateItems(10, (id) => stock[id] ?? 100) };

describeWithAnyWriters('races', { ...sale, apart: true }, (shop) => {
  const serverFor = (n) => shop.servers[n % 2];
  const times = (count, task) => Promise.all(Array.from({ length: count }, (_, n) => task(n)));

  async function rush(buyers, countsFor) {
    const ready = await times(buyers, async (n) => {
      const buyer = await shop.newBuyer(serverFor(n));
      return { buyer, cart_id: await buyer.cart(countsFor(n)) };
    });
    return Promise.all(ready.map(({ buyer, cart_id }) => buyer.post('/orders', { cart_id })));
  }

  afterEach(() => shop.expectCleanAudit());

  it('makes exactly 50 sales when 400 buyers race for 50 units', async () => {
    const replies = await rush(400, () => ({ 1: 1 }));
    expect(countCodes(replies)).to.deep.equal({ ok: 50, ITEM_OUT_OF_STOCK: 350 });
    expect(await shop.root.ok('GET', '/admin/orders')).to.have.length(50);
  });

  it('sells what orders of three leave over', async () => {
    const replies = await rush(40, () => ({ 4: 3 }));
    expect(countCodes(replies)).to.deep.equal({ ok: 6, ITEM_OUT_OF_STOCK: 34 });
    expect(countCodes(await rush(10, () => ({ 4: 1 })))).to.deep.equal({
      ok: 2,
      ITEM_OUT_OF_STOCK: 8,
    });
  });

  it('can still sell every unit that failed orders had in their carts', async () => {
    const failing = await rush(60, () => ({ 2: 1, 3: 1 }));
    expect(countCodes(failing)).to.deep.equal({ ok: 1, ITEM_OUT_OF_STOCK: 59 });
    const rest = await rush(60, () => ({ 2: 1 }));
    expect(countCodes(rest)).to.deep.equal({ ok: 49, ITEM_OUT_OF_STOCK: 11 });
  });

  it('lands one of twenty simultaneous orders by one buyer', async () => {
    const buyer = await shop.newBuyer();
    const carts = await times(20, () => buyer.cart({ 5: 1 }));
    const replies = await times(20, (n) =>
      buyer.on(serverFor(n)).post('/orders', { cart_id: carts[n] }),
    );
    expect(countCodes(replies)).to.deep.equal({ ok: 1, ORDER_OUT_OF_LIMIT: 19 });
  });

  it('debits one of twenty simultaneous payments', async () => {
    const buyer = await shop.newBuyer();
    const order_id = await buyer.order({ 5: 2 });
    const replies = await times(20, (n) => buyer.on(serverFor(n)).post('/pay', { order_id }));
    expect(countCodes(replies)).to.deep.equal({ ok: 1, ORDER_PAID: 19 });
    expect((await buyer.ok('GET', '/me')).balance).to.equal(1_000 - 28);
    expect((await shop.root.ok('GET', '/me')).balance).to.equal(28);
  });

  it('lands three of twenty simultaneous cart adds', async () => {
    const buyer = await shop.newBuyer();
    const path = `/carts/${await buyer.cart()}`;
    const replies = await times(20, (n) =>
      buyer.on(serverFor(n)).patch(path, { item_id: 5, count: 1 }),
    );
    expect(countCodes(replies)).to.deep.equal({ ok: 3, ITEM_OUT_OF_LIMIT: 17 });
    expect((await buyer.ok('GET', path)).items).to.deep.equal([{ item_id: 5, count: 3 }]);
  });

  it('gives twenty simultaneous duplicates of a key one effect and one reply', async () => {
    const buyer = await shop.newBuyer();
    const cart_id = await buyer.cart({ 5: 1 });
    const replies = await times(20, (n) =>
      buyer.on(serverFor(n)).post('/orders', { cart_id }, { 'Idempotency-Key': 'k' }),
    );
    const [{ id }] = await buyer.ok('GET', '/orders');
    expect(replies.map((reply) => reply.body)).to.deep.equal(Array(20).fill({ order_id: id }));
  });
});
