import { expect } from 'chai';
import { items as itemDocuments } from '../../../lib/features/catalogue/documents.js';
import { takeStock } from '../../../lib/features/orders/rules/stock.js';
import { settingsKey } from '../../../lib/features/sales/documents.js';
import { itemAs } from './export-cases.js';
import { expectRefusal, fixture, items } from './files.js';
import { MemoryShop } from './memory-shop.js';

const setStock = { setStock: true };
const failureOf = (promise) =>
  promise.then(
    () => 'It did not fail.',
    ({ message }) => message,
  );

describe('an import that sets stock', () => {
  let shop;
  const stocks = () => shop.items().map(({ stock }) => stock);
  const sell = (itemId, count) => shop.run([(draft) => takeStock(draft, [{ itemId, count }])]);
  const patch = (key, fields) => shop.set(key, { ...shop.get(key), ...fields });
  const hold = (id, units) => patch(itemDocuments.key(id), { hold: units && { units, line: 1 } });
  const counts = 'id,stock\n1,8\n2,5\n3,2';

  beforeEach(async () => {
    shop = new MemoryShop();
    await shop.importItems('1,100,5\n2,200,5\n3,300,5');
  });

  it('makes each row the units left, keeps the prices, and records each difference', async () => {
    sell(1, 2);
    const plan = await shop.importItems(counts, setStock);
    expect(shop.items().map(({ stock, price, added }) => [stock, price, added])).to.deep.equal([
      [8, 100, 5],
      [5, 200, 0],
      [2, 300, -3],
    ]);
    expect(shop.changes.map(({ itemId, addStock }) => [itemId, addStock])).to.have.deep.members([
      [1, 5],
      [3, -3],
    ]);
    expect(plan.stock.changes[0]).to.deep.equal({ line: 2, id: 1, from: 3, to: 8 });
    expect(plan.notes.join()).to.match(/^Line 2: warning: the item has sold units/);
  });

  it('keeps sold what sells between planning and writing', async () => {
    sell(1, 2);
    const plan = await shop.planItems(counts, setStock);
    sell(1, 1);
    sell(2, 5);
    sell(3, 3);
    shop.writeItems(plan);
    expect(stocks()).to.deep.equal([7, 0, 0]);
    shop.writeItems(plan);
    expect(stocks()).to.deep.equal([7, 0, 0]);
  });

  it('brings nothing sold back when it was cut off and is run again', async () => {
    const file = 'id,price,stock\n4,400,6\n1,,8\n2,,5\n3,,2';
    const plan = await shop.planItems(file, setStock);
    shop.writeItems(
      plan,
      [...plan.added, ...plan.updated].filter(({ id }) => id !== 3),
    );
    for (const id of [1, 2, 4]) sell(id, 2);
    const again = await shop.importItems(file, setStock);
    expect(stocks()).to.deep.equal([6, 3, 2, 4]);
    expect(again.notes.join()).to.include('Lines 2, 3, 4: this stock was set before');
  });

  it('brings nothing sold back when its commands come again, however late', async () => {
    const plan = await shop.importItems(counts, setStock);
    sell(1, 3);
    shop.writeItems(plan);
    expect(stocks()).to.deep.equal([5, 5, 2]);
    await shop.importItems('id,stock\n1,1\n2,9', setStock);
    shop.writeItems(plan);
    expect(stocks()).to.deep.equal([1, 9, 2]);
  });

  it('is not ended by the late end of an earlier one', async () => {
    const { stock } = await shop.importItems(counts, setStock);
    shop.writeItems(await shop.planItems(counts, setStock));
    sell(1, 3);
    shop.submit('finishStockRun', { run: stock.run });
    await shop.importItems(counts, setStock);
    expect(stocks()[0]).to.equal(5);
  });

  it('sets the stock anew once it has finished, or in the next sale', async () => {
    await shop.importItems(counts, setStock);
    sell(1, 3);
    shop.writeItems(await shop.planItems(counts, setStock));
    expect(stocks()[0]).to.equal(8);
    sell(1, 3);
    patch(settingsKey, { saleNumber: 2 });
    await shop.importItems(counts, setStock);
    expect(stocks()[0]).to.equal(8);
  });

  it('leaves what is held in line, says so, and takes it when run again', async () => {
    hold(3, 4);
    expect((await shop.planItems(counts, setStock)).notes.join()).to.include('hold more units');
    expect(await failureOf(shop.importItems(counts, setStock))).to.include('more of item 3');
    expect(stocks()).to.deep.equal([8, 5, 4]);
    sell(1, 3);
    hold(3, undefined);
    await shop.importItems(counts, setStock);
    expect(stocks()).to.deep.equal([5, 5, 2]);
  });

  it('needs a price only for an item that is new', async () => {
    const failure = await failureOf(shop.importItems('id,stock\n1,8\n9,1', setStock));
    expect(failure).to.match(/:3: The shop has no such item/);
    expect(stocks()).to.deep.equal([5, 5, 5]);
    expectRefusal(await items(counts), 1, 'no column for price');
  });
});

describe("another shop's export that sets stock", () => {
  const untracked =
    'Handle,Title,Option1 Value,Variant Inventory Tracker,Variant Inventory Qty,Variant Price\ntee,Tee,S,,0,5';

  for (const [what, file] of Object.entries({
    'an Etsy listing with sizes': fixture('exports/etsy.csv'),
    'a WooCommerce variation of any size': fixture('exports/woo-any-size.csv'),
    'a variant that Shopify does not track': untracked,
  })) {
    it(`leaves the shop's own count of ${what}, and does not miss the item`, async () => {
      const shop = new MemoryShop();
      await shop.importItems(file, { currency: 'USD' });
      await shop.importItems(`id,stock\n${shop.items()[0].id},7`, setStock);
      const dearer = file.replace(/,(20|5$)/g, ',30');
      const plan = await shop.importItems(dearer, { currency: 'USD', ...setStock });
      expect(shop.items()[0]).to.include({ stock: 7, price: 3_000 });
      expect([plan.missing, plan.stock.changes]).to.deep.equal([[], []]);
      expect((await shop.planItems(dearer, { currency: 'USD' })).ignored).to.deep.equal([]);
    });
  }

  it("needs no prices if it is WooCommerce's, and then changes nothing else", async () => {
    const shop = new MemoryShop();
    await shop.importItems(fixture('exports/woo-size-order.csv'));
    const rows =
      '30,variable,Tee,\n31,variation,Tee - L,9\n32,variation,Tee - M,\n33,variation,Tee - S,0';
    await shop.importItems(`ID,Type,Name,Stock\n${rows}`, setStock);
    expect(shop.items().map(itemAs)).to.deep.equal([
      'Tee, L: 9 at 20',
      'Tee, M: 3 at 20',
      'Tee, S: 0 at 20',
    ]);
  });
});

describe("Shopify's inventory", () => {
  const options = { currency: 'USD', setStock: true };
  const products = fixture('exports/shopify-no-qty.csv');

  for (const name of ['inventory-states.csv', 'inventory-locations.csv']) {
    it(`sets the sum of the locations, and nothing else, from ${name}`, async () => {
      const shop = new MemoryShop();
      await shop.importItems(products, { currency: 'USD', defaultStock: 1 });
      const plan = await shop.importItems(fixture(`wide/${name}`), options);
      expect(shop.items().map(itemAs)).to.deep.equal([
        'Plain tee, S: 7 at 2000',
        'Plain tee, M: 2 at 2000',
      ]);
      expect(plan.asides.map(({ fate }) => fate)).to.deep.equal(['left_out']);
    });
  }

  it('is refused by a shop that has none of its items', async () => {
    const importing = new MemoryShop().importItems(fixture('wide/inventory-states.csv'), options);
    expect(await failureOf(importing)).to.include('Import the products first');
  });

  const header = 'Handle,Option1 Value,SKU,Location,Committed,On hand\n';

  it('takes committed units from those on hand', async () => {
    expect((await items(`${header}tee,S,,Shop,2,5`, options)).rows[0].stock).to.equal(3);
  });

  it('is read with full-width brackets, and a handle retyped in capitals', async () => {
    const file = fixture('wide/inventory-states.csv')
      .replace('(new)', '（new）')
      .replace('\ntee', '\nTEE');
    expect((await items(file, options)).rows.map(({ stock }) => stock)).to.deep.equal([7, 2, 9]);
  });

  it('never counts a location twice', async () => {
    expectRefusal(await items(`${header}tee,S,,Shop,0,5\ntee,S,,Shop,0,5`, options), 3, 'Line 2');
  });
});
