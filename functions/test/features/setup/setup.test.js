import { expect } from 'chai';
import { generateItems, generateUsers } from '../../../../scripts/dev/lib/lab/lab.js';
import { openEmptyShop } from '../../../../scripts/lib/import/empty.js';
import { rehearse } from '../../../../scripts/lib/rehearsal/rehearse.js';
import { expectRefusal } from '../../support/client.js';
import { useShop } from '../../support/shop.js';

describe('getting a shop ready', () => {
  const shop = useShop({ users: generateUsers(3), items: generateItems(3, () => 2) });
  const set = (settings) => shop.root.ok('PATCH', '/admin/sale', settings);

  /** When each document was last written. */
  async function versions() {
    const all = await Promise.all(
      (await shop.store.db.listCollections()).map((each) => each.get()),
    );
    return all.flatMap(({ docs }) =>
      docs.map((doc) => `${doc.ref.path} ${doc.updateTime.valueOf()}`),
    );
  }

  it('rehearses on a copy, and writes nothing to the shop, even when cut off', async function () {
    this.timeout(180_000);
    await shop.root.ok('PATCH', '/admin/items/3', { on_sale: false });
    await set({ hidden: true, opens_at: '2099-01-01T00:00:00Z' });
    const before = await versions();

    const result = await rehearse(shop.store, shop.sale, { buyers: 12, seconds: 0 });
    const bought = result.winners.flatMap(({ lines }) => lines);
    expect(result.winners).to.have.length(result.endings.paid);
    expect(result.endings.ITEM_OUT_OF_STOCK).to.be.above(0);
    expect(result.units_sold + result.units_left).to.equal(4);
    expect(result.takings).to.equal(
      bought.reduce((sum, { id, count }) => sum + count * shop.items[id - 1].price, 0),
    );
    expect(result.audit_problems).to.deep.equal([]);

    const stop = new AbortController();
    const onProgress = (stage) => stage.startsWith('Buyers') && stop.abort(new Error('Stopped'));
    const cut = rehearse(shop.store, shop.sale, {
      buyers: 12,
      seconds: 1,
      signal: stop.signal,
      onProgress,
    });
    expect(await cut.catch(({ message, cause }) => cause?.message ?? message)).to.equal('Stopped');
    expect(await versions()).to.deep.equal(before);
  });

  it('has no rehearsal unless `start` runs it', async () => {
    expect(await shop.root.ok('GET', '/admin/rehearsal')).to.deep.equal({ state: 'unavailable' });
    expectRefusal(
      await shop.root.post('/admin/rehearsal', { buyers: 1 }),
      409,
      'REHEARSAL_UNAVAILABLE',
    );
  });

  it('shows and sells nothing while it is hidden, except to a preview', async () => {
    await set({ hidden: false, opens_at: null, sign_up: true });
    const buyer = await shop.newBuyer();
    const cart_id = await buyer.cart({ 1: 1 });
    expect(await set({ hidden: true })).to.include({ hidden: true });
    const open = ['/catalogue', '/catalogue/products', '/catalogue/items/1'];
    const paths = [
      ...open,
      ...open.map((path) => `${path}?preview=guess`),
      '/items',
      '/items/1',
      '/products',
    ];
    const replies = {
      cart: await buyer.patch(`/carts/${cart_id}`, { item_id: 2, count: 1 }),
      order: await buyer.post('/orders', { cart_id }),
    };
    for (const path of paths) replies[path] = await buyer.get(path);
    await set({ line: { turn_seconds: 60, per_minute: 60 }, opens_at: '2020-01-01T00:00:00Z' });
    replies.line = await buyer.post('/line', {});
    const letIn = Object.keys(replies).filter(
      (name) => replies[name].body?.code !== 'SALE_NOT_OPEN',
    );
    expect(letIn).to.deep.equal([]);
    expect((await shop.root.ok('GET', '/admin/warnings')).map(({ code }) => code)).to.include(
      'hidden',
    );

    const { preview_key, checks } = await shop.root.ok('GET', '/admin/readiness');
    expect(checks[0]).to.deep.equal({
      code: 'stock',
      state: 'ok',
      message: '4 units of 2 products to sell.',
    });
    const previewed = await shop.api.ok('GET', `/catalogue/products?preview=${preview_key}`);
    expect(previewed.map(({ id }) => id)).to.deep.equal([1, 2]);
    expectRefusal(
      await shop.api.get(`/catalogue/items/3?preview=${preview_key}`),
      404,
      'ITEM_NOT_FOUND',
    );

    expect(await set({ hidden: false, line: null })).to.not.have.property('hidden');
    await buyer.ok('POST', '/orders', { cart_id });
  });

  it('keeps its line unshuffled while it is hidden, so a missed opening can be put off', async () => {
    await set({ line: { turn_seconds: 60, per_minute: 60 }, opens_at: '2099-01-01T00:00:00Z' });
    const buyer = await shop.newBuyer();
    await buyer.ok('POST', '/line', {});
    await set({ hidden: true, opens_at: '2020-01-01T00:00:00Z' });
    expect(await buyer.ok('GET', '/line/me')).to.include({ position: null });
    await set({ hidden: false, opens_at: '2099-02-01T00:00:00Z' });
    expect(await shop.api.ok('GET', '/line')).to.include({ joined: 1 });
    await set({ line: null, opens_at: null });
  });

  it('gives one product by its key, and nothing of one that is off sale', async () => {
    const idsOf = async (key) =>
      (await shop.api.ok('GET', `/catalogue/products?product=${key}`)).map(({ id }) => id);
    expect(await Promise.all(['_2', '_3', '_4', '2'].map(idsOf))).to.deep.equal([[2], [], [], []]);
  });

  it('is not emptied or hidden by a second `init`', async () => {
    const before = await shop.api.ok('GET', '/sale');
    expect(
      await openEmptyShop(shop.store, { isReal: true, hashCost: 'fast', by: 'test' }),
    ).to.equal(false);
    expect(await shop.api.ok('GET', '/sale')).to.have.all.keys(Object.keys(before));
  });
});
