import { expect } from 'chai';
import { firstMadeId } from '../../../lib/entry/shop.js';
import { Report } from '../../../lib/features/imports/read/index.js';
import { placeRows } from '../../../lib/features/imports/plan/ids.js';
import { expectRefusal, fixture, items } from './files.js';

const made = (...offsets) => offsets.map((n) => firstMadeId + n);
const fileOf =
  (header) =>
  (...rows) =>
    `${header},price,stock\n${rows.map((row) => `${row},1,1\n`).join('')}`;
const [sized, bySku, named] = ['sku,product,variant', 'sku,name', 'name'].map(fileOf);

/** Places a file's rows in a shop that holds the given ones. */
async function place(file, shop = [], options) {
  const sheet = await items(file, options);
  expect(sheet.problems).to.deep.equal([]);
  const catalogue = shop.map(({ id, name, sku, product, variant }) => ({
    id,
    name,
    details: {
      sku: sku ?? undefined,
      product: product ?? undefined,
      variant: variant ?? undefined,
    },
  }));
  const report = new Report('items.csv');
  const rows = placeRows(sheet.rows, catalogue, report);
  return {
    rows,
    ids: rows.map((row) => row.id),
    problems: report.problems,
    notes: report.listNotes(),
  };
}

async function after(first, second) {
  return place(second, (await place(first)).rows);
}

describe('the ids of imported items', () => {
  it('are the lowest free ones, in the order of the file', async () => {
    const file = fileOf('id,sku')(',A', `${firstMadeId + 2},B`, ',C');
    expect((await place(file, [{ id: firstMadeId, name: 'Other' }])).ids).to.deep.equal(
      made(1, 2, 3),
    );
  });

  it('are the same whichever rows an interrupted import had written', async () => {
    const file = sized('A,hat,S', 'X,hat,M', 'X,hat,L', ',cap,S', ',mug,');
    const { rows, ids } = await place(file);
    for (let written = 0; written < 2 ** rows.length; written++) {
      const shop = rows.filter((_, n) => written & (1 << n));
      expect((await place(file, shop)).ids).to.deep.equal(ids);
    }
  });

  const later = {
    'SKUs are added': [sized(',hat,S', ',hat,M'), sized('B,hat,M', 'A,hat,S'), made(1, 0)],
    'a SKU is changed or removed': [
      sized('A,hat,S', 'B,hat,M'),
      sized(',hat,M', 'Z,hat,S'),
      made(1, 0),
    ],
    'a product is renamed': [sized('A,hat,S', 'B,hat,M'), sized('B,cap,M', 'A,cap,S'), made(1, 0)],
    'a shared SKU gains a size and loses one': [
      sized('X,hat,S', 'X,hat,M'),
      sized('X,hat,L', 'X,hat,S'),
      made(2, 0),
    ],
    'a SKU becomes shared': [sized('X,hat,S'), sized('X,hat,M', 'X,hat,S'), made(1, 0)],
    'there are only names': [
      named('Hat', 'Café'),
      named('Cafe\u0301', 'Mug', 'Hat'),
      made(1, 2, 0),
    ],
    'names gain SKUs': [named('Hat', 'Mug'), bySku('M,Mug', 'H,Hat'), made(1, 0)],
    'a new SKU has an old name': [bySku('A,Hat'), bySku('B,Hat'), made(1)],
    'numeric SKUs gain a lettered one': [
      bySku('7,Hat', '8,Mug'),
      bySku('A,Cap', '8,Mug', '7,Hat'),
      [firstMadeId, 8, 7],
    ],
    'a made id is given back to change a price': [
      bySku('A,Hat'),
      fileOf('id')(firstMadeId),
      made(0),
    ],
  };
  for (const [what, [first, second, ids]] of Object.entries(later)) {
    it(`hold when ${what}`, async () => {
      expect(await after(first, second)).to.deep.include({ ids, problems: [], notes: [] });
    });
  }

  it('follow SKUs that are swapped, with a warning', async () => {
    const { ids, notes } = await after(sized('A,hat,S', 'B,hat,M'), sized('B,hat,S', 'A,hat,M'));
    expect(ids).to.deep.equal(made(1, 0));
    expect(notes[0]).to.include('Lines 2, 3: warning');
  });

  it('hold for an item known by name that was renamed in the shop', async () => {
    const [hat] = (await place(named('Hat'))).rows;
    const { rows } = await place(named('Hat'), [{ ...hat, name: 'Fine hat' }]);
    expect(rows[0]).to.include({ id: hat.id, product: hat.product });
  });

  it('come from a SKU only if it is a plain whole number that the shop does not have as a SKU', async () => {
    expect((await place(bySku('101,Hat'))).rows).to.deep.equal([
      { line: 2, id: 101, price: 1, stock: 1, name: 'Hat' },
    ]);
    const { rows } = await place(fixture('leading-zero-sku.csv'), [
      { id: 101, name: 'Brass hook' },
    ]);
    expect(rows[0]).to.include({ id: firstMadeId, sku: '0101' });
    expect((await place(bySku('101,Hat'), [{ id: 5, sku: '101' }])).ids).to.deep.equal([5]);
    expect((await place(bySku('101,Hat'), [], { map: { id: '' } })).ids).to.deep.equal(made(0));
  });

  it('come from a number as a spreadsheet or a Chinese keyboard writes it, if it fits', async () => {
    const file = bySku('7.0,A', '１２,B', '1.01E+02,C', `${'9'.repeat(20)},D`);
    expect((await place(file)).ids).to.deep.equal([7, 12, 101, firstMadeId]);
  });

  it("refuse a file's id that the shop made for another item", async () => {
    for (const file of [fileOf('id,name')(`${firstMadeId},Mug`), fileOf('sku')(firstMadeId)]) {
      expectRefusal(await after(bySku('A,Hat'), file), 2, 'for another item, "A"', '--map id=');
    }
  });

  it('refuse a new id for a SKU that the shop has', async () => {
    expectRefusal(await after(bySku('A,Hat'), fileOf('id,sku')('7,A')), 2, `item ${firstMadeId}'s`);
  });

  it('refuse a row that could be either of two items', async () => {
    expectRefusal(await after(bySku('1,Hat', '2,Hat'), named('Hat')), 2, 'item 1 or item 2');
  });
});
