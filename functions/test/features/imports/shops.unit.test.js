import { expect } from 'chai';
import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { maxDescriptionLength } from '../../../lib/entry/shop.js';
import { expectRefusal, fieldsOf, fixture, items, notesOf } from './files.js';

const read = (file, options) => items(file, { currency: 'USD', ...options });
const picture = (name) => `https://pictures.example.test/${name}.jpg`;
const unordered = (sheet) => sheet.rows.map((row) => JSON.stringify({ ...row, line: 0 })).sort();

function itIgnoresOrder(file) {
  it('gives the same items in any order of rows', async () => {
    const [header, ...rows] = parse(file);
    const expected = unordered(await read(file));
    expect(expected).to.have.length.above(4);
    const orders = fc.shuffledSubarray(rows, { minLength: rows.length });
    await fc.assert(
      fc.asyncProperty(orders, async (order) => {
        expect(unordered(await read(stringify([header, ...order])))).to.deep.equal(expected);
      }),
      { numRuns: 40 },
    );
  });
}

describe('a Shopify export', () => {
  const file = fixture('shopify.csv');

  it('gives an item for each variant, and none for a picture', async () => {
    const sheet = await read(fixture('sizes.csv'));
    expect(
      fieldsOf(sheet, 'product', 'name', 'variant', 'sku', 'price', 'stock', 'description'),
    ).to.deep.equal([
      ['felt-hat', 'Felt hat', 'S', 'HAT-S', 2_450, 4, 'Warm & soft'],
      ['felt-hat', 'Felt hat', 'M', 'HAT-M', 2_450, 6, 'Warm & soft'],
      ['oak-tray', 'Oak tray', null, null, 900, 2, null],
    ]);
    expect(sheet.understood.skipped).to.deep.equal([
      { reason: 'a row that holds only a picture', count: 1, lines: [4] },
    ]);
  });

  it('asks for --currency, and for nothing else, when it has none', async () => {
    const { problems } = await items(fixture('sizes.csv'));
    expect(problems.map(({ line }) => line)).to.deep.equal([2, 3]);
    for (const { message } of problems) expect(message).to.include('--currency');
  });

  it('reads options, SKUs, stock, status and pictures', async () => {
    const sheet = await read(file);
    expect(
      fieldsOf(sheet, 'variant', 'sku', 'id', 'price', 'stock', 'onSale', 'imageUrl'),
    ).to.deep.equal([
      ['Blue / Short', '00417', undefined, 2_450, 4, true, picture('scarf-z')],
      ['Blue / Long', '418', undefined, 124_900, 0, true, picture('scarf-z')],
      ['Red / Short', null, undefined, 2_450, 6, true, picture('scarf-red')],
      [null, 'TOWEL', undefined, 800, 9, false, null],
      ['S', 'APRON', undefined, 1_500, 1, false, null],
      ['M', 'APRON', undefined, 1_500, 2, false, null],
      [null, null, undefined, 300, 0, false, null],
    ]);
    expect(sheet.rows[2].description).to.equal(
      'Café weight\n\nTwo metres, "give or take".\nSee care.\n\n• Warm\n• Soft',
    );
    for (const note of ['below zero', 'http: picture', 'same SKU', 'does not track', 'off sale']) {
      expect(notesOf(sheet)).to.include(note);
    }
  });

  it('gives --default-stock to what is not tracked, and not to what is sold out', async () => {
    expect(fieldsOf(await read(file, { defaultStock: 50 }), 'stock').flat()).to.deep.equal([
      4, 0, 6, 9, 1, 2, 50,
    ]);
  });

  it('reads the newer headings alike', async () => {
    const newer =
      'URL handle,Title,Description,Vendor,Published on online store,Option1 name,Option1 value,Option2 name,Option2 value,SKU,Inventory tracker,Inventory quantity,Price,Compare-at price,Product image URL,Image position,Variant image URL,Cost per item,Price / International,Status';
    expect((await read(file.replace(/.*/, newer))).rows).to.deep.equal((await read(file)).rows);
  });

  it('reads a description of thousands of lines, a huge picture and deep nesting', async () => {
    const html = `<img src="data:image/png;base64,${'A'.repeat(500_000)}">${'<div>1,2,3;4;5\n'.repeat(20_000)}`;
    const header = ['Handle', 'Title', 'Body (HTML)', 'Variant Inventory Qty', 'Variant Price'];
    const rows = [
      ['a', 'A', `<p>${'Long. '.repeat(5_000)}</p>${html}`, 1, 2],
      ['b', 'B', '', 3, 4],
    ];
    const sheet = await read(stringify([header, ...rows]));
    expect(fieldsOf(sheet, 'line', 'stock')).to.deep.equal([
      [2, 1],
      [20_003, 3],
    ]);
    expect(sheet.rows[0].description)
      .to.match(/^Long\. .*…$/)
      .and.have.length.at.most(maxDescriptionLength);
  });

  it('reads it after a spreadsheet has added a title and decimals, but not a row of totals', async () => {
    const edited = await read(`Autumn${','.repeat(19)}\n${file.replace(',-2,', ',-2.0,')}`);
    expect(unordered(edited)).to.deep.equal(unordered(await read(file)));
    expectRefusal(await read(`${file}Total${','.repeat(11)}20,1339.00\n`), 12, 'totals');
  });

  it('refuses a script in a row that holds only a picture, and a variant that is there twice', async () => {
    expectRefusal(await read(file.replace(picture('scarf-a'), 'javascript:x')), 7, 'is a script');
    expectRefusal(await read(file.replace(',M,', ',S,')), 10, 'Duplicate', 'line 9');
  });

  itIgnoresOrder(file);
});

describe('a WooCommerce export', () => {
  const file = fixture('woocommerce.csv');

  it('gives an item for each variation and simple product, with what its parent says', async () => {
    const sheet = await read(file);
    expect(
      fieldsOf(sheet, 'id', 'sku', 'product', 'name', 'variant', 'onSale', 'maxPerOrder'),
    ).to.deep.equal([
      [11, 'bowl-w', 'bowl', 'Salt & stone bowl', 'White / S', true, 1],
      [12, null, 'bowl', 'Salt & stone bowl', 'Ash, dark / L', false, 1],
      [21, null, 'id:20', 'Cup', 'S', false, null],
      [22, null, 'id:20', 'Cup', 'L', false, null],
      [30, '0030', null, 'Class', null, true, null],
    ]);
    expect(fieldsOf(sheet, 'imageUrl', 'description').slice(0, 3)).to.deep.equal([
      [picture('bowl'), 'Thrown by hand.\nFired twice.\n\nSee C:\\notes'],
      [picture('ash'), 'Darker.'],
      [null, 'A cup.'],
    ]);
  });

  it('takes a sale price only between its dates', async () => {
    expect(fieldsOf(await read(file), 'price').flat()).to.deep.equal([
      1_800, 2_250, 900, 500, 4_500,
    ]);
    const slashed = await read(file.replace('2001-01-31', '2001/01/31'));
    expect(slashed.rows).to.deep.equal((await read(file)).rows);
    expectRefusal(await read(file.replace('2001-01-31 23:59:59', '01/02/2001')), 4, 'year first');
  });

  it("divides a parent's stock, and never multiplies it", async () => {
    expect(fieldsOf(await read(file, { defaultStock: 50 }), 'stock').flat()).to.deep.equal([
      5, 0, 4, 3, 0,
    ]);
  });

  it('says what it skipped, and why', async () => {
    const { skipped } = (await read(file)).understood;
    expect(skipped.map(({ lines }) => lines)).to.deep.equal([[2, 5], [8], [10], [11]]);
    expect(skipped.map(({ reason }) => reason).join()).to.match(
      /parent.*no price.*group.*another site/,
    );
  });

  it('reads an export in another language through --map', async () => {
    const german = file.replace('Type', 'Typ').replace('Regular price', 'Regulärer Preis');
    const map = { type: 'Typ', price: 'Regulärer Preis' };
    expect((await read(german, { map })).rows).to.deep.equal((await read(file)).rows);
  });

  itIgnoresOrder(file);
});

describe('a column of max_per_product', () => {
  const limitsIn = async (...lines) =>
    fieldsOf(await read(lines.join('\n')), 'maxPerProduct').flat();

  it('is read row by row, and a bad or blank cell sets no limit', async () => {
    const sheet = await read('id,price,stock,Max per product\n1,5,5,2\n2,5,5,\n3,5,5,11\n');
    expect(fieldsOf(sheet, 'maxPerProduct').flat()).to.deep.equal([2, null, null]);
    expect(notesOf(sheet)).to.include('a max_per_product that is not from 1 to 10');
    expect(await limitsIn('id,price,stock,max_per_order', '1,5,5,2')).to.deep.equal([undefined]);
  });

  it("goes from one row of a Shopify product to all of that product's variants", async () => {
    expect(
      await limitsIn(
        'Handle,Title,Option1 Value,Variant Price,Variant Inventory Qty,max_per_product',
        ...['tee,Tee,S,5,5,', 'tee,,M,5,5,1', 'cap,Cap,S,5,5,'],
      ),
    ).to.deep.equal([1, 1, null]);
  });

  it('goes from a WooCommerce parent to its variations, and "Sold individually" does not', async () => {
    const header = 'ID,Type,Name,Parent,Regular price,Stock,Sold individually?,max_per_product';
    const rows = [
      ...['1,variable,Tee,,,,1,2', '2,variation,S,id:1,5,5,,', '3,variation,M,id:1,5,5,,1'],
      ...['4,variable,Cap,,,,1,', '5,variation,S,id:4,5,5,,'],
    ];
    const sheet = await read([header, ...rows].join('\n'));
    expect(fieldsOf(sheet, 'maxPerOrder', 'maxPerProduct')).to.deep.equal([
      [1, 2],
      [1, 1],
      [1, null],
    ]);
  });
});
