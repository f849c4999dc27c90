import { expect } from 'chai';
import { itemAs } from './export-cases.js';
import { expectRefusal, fieldsOf, fixture, items, notesOf } from './files.js';
import { MemoryShop } from './memory-shop.js';

const read = (content, options) => items(content, { currency: 'USD', ...options });
const wide = (name, options) => read(fixture(`wide/${name}`), options);

function listed(sheet) {
  expect(sheet.problems).to.deep.equal([]);
  return sheet.rows.map(itemAs);
}

const asides = (sheet) => sheet.asides.map(({ name, fate }) => `${name}: ${fate}`);
const wixPicture = /^https:\/\/static\.wixstatic\.com\/media\/1a2b3c_\w+~mv2\.jpg$/;

describe("Wix's export", () => {
  const under = (rows, options) =>
    read(`handleId,fieldType,name,price,discountMode,discountValue,inventory\n${rows}`, options);

  it('is read in its older layout', async () => {
    const sheet = await wide('wix-old.csv');
    expect(listed(sheet)).to.deep.equal([
      'Field jacket, Black / S: 3 at 6300',
      'Field jacket, Black / XL: 0 at 7700',
      'Field jacket, Moss / S: 2 at 7000, off sale',
      'Crème mug: 0 at 1250',
      'Next drop, M: 0 at 3000, off sale',
      'Socks, 36-40: 0 at 900',
      'Socks, 41-46: 0 at 900',
      'Engraved tag: 7 at 600, off sale',
    ]);
    expect(sheet.rows[1].description).to.equal('Waxed & lined.');
    expect(sheet.rows[1].imageUrl).to.match(wixPicture);
    expect(sheet.rows[3].imageUrl).to.equal(null);
    expect(asides(sheet)).to.deep.equal([
      'Field jacket, Moss, S: off_sale',
      'Next drop, M: off_sale',
      'Engraved tag: off_sale',
    ]);
  });

  it('is read the same once its headings are respelled', async () => {
    for (const file of [fixture('wide/wix-old.csv'), fixture('wide/wix-new.csv')]) {
      const respelled = file.replace(/.*/, (header) => header.replace(/[A-Z]|\d/g, ' $&'));
      expect(listed(await read(respelled))).to.deep.equal(listed(await read(file)));
    }
  });

  it('is read in its newer layout', async () => {
    const sheet = await wide('wix-new.csv');
    expect(listed(sheet)).to.deep.equal([
      'Hoodie, S: 4 at 5500',
      'Hoodie, M: 0 at 5750',
      'Ring: 3 at 4000, off sale',
    ]);
    expect(sheet.rows[0].imageUrl).to.match(wixPicture);
  });

  it('needs a number for "InStock", and says so once', async () => {
    const rows =
      'a,Product,Mug,5,,,InStock\nb,Product,Cup,5,,,InStock\nc,Product,Jug,5,,,OutOfStock';
    expectRefusal(await under(rows), 2, 'or 1 more', '--default-stock');
    expectRefusal(await under(rows, { via: 'console' }), 2, 'Fill in “Default stock”');
    const sheet = await under(rows, { defaultStock: 8 });
    expect(fieldsOf(sheet, 'stock').flat()).to.deep.equal([8, 8, 0]);
  });

  it('is warned of if a product has no name', async () => {
    expect(notesOf(await under('a,Product,,5,,,1'))).to.include('the product has no name');
  });

  it('is refused where a price or a product is in doubt', async () => {
    expectRefusal(await under('a,Product,Mug,5,AMOUNT,6,1'), 2, 'below 0');
    expectRefusal(await under('a,Product,Mug,5,,10,1'), 2, 'neither an AMOUNT nor a PERCENT');
    expectRefusal(await under('a,Product,Mug,5,PERCENT,10,1', { currency: null }), 2, '--currency');
    expectRefusal(await under('a,Variant,,5,,,1'), 2, 'No Product row');
    expectRefusal(await under('a,Product,Mug,5,,,1\na,Product,Cup,5,,,1'), 3, 'line 2');
    expectRefusal(await under('a,Product,Mug,5,,,1\na,Varient,,5,,,1'), 3, 'fieldType');
  });
});

describe("Square's export", () => {
  it('adds up the locations that carry an item, and sells only what Square does', async () => {
    const sheet = await wide('square.csv');
    expect(listed(sheet)).to.deep.equal([
      'Tee, Small: 5 at 1500',
      'Tee, Medium: 3 at 2000',
      'Tee, Large: 6 at 2200',
      'Café mug: 4 at 900',
      'Old cap: 2 at 900, off sale',
      'Staff pin: 0 at 300, off sale',
      'Thread: 8 at 100, off sale',
      'Belt: 5 at 2500, off sale',
    ]);
    expect(sheet.rows[0]).to.include({ product: 'Tee', sku: 'TS', weightGrams: 227 });
    expect(asides(sheet)).to.include('Repair: left_out');
    expect(notesOf(sheet)).to.include('is the sum of').and.include('a price of its own');
    expect(sheet.understood.ignoredColumns).to.not.include('Current Quantity Stall');
  });

  for (const options of [
    { ignore: ['Current Quantity Stall'] },
    { map: { stock: 'Current Quantity Mill Lane' } },
  ]) {
    it(`takes one location's stock with ${Object.keys(options)}`, async () => {
      const stocks = fieldsOf(await wide('square.csv', options), 'stock').flat();
      expect(stocks.slice(0, 2)).to.deep.equal([3, 5]);
    });
  }

  const header = 'Token,Item Name,Variation Name,SKU,Price,Current Quantity Shop\n';

  it('refuses a stock that is no count, and a SKU that a spreadsheet rounded', async () => {
    expectRefusal(
      await read(`${header}A,Tea,Regular,T,5,1.5`),
      2,
      '--ignore "Current Quantity Shop"',
    );
    expectRefusal(await read(`${header}A,Tea,Regular,4.00638E+12,5,1`), 2, 'scientific');
  });

  it('takes the options of a variation that has no name', async () => {
    const file = `Option Value 1,Option Value 2,${header}Black,L,A,Tee,,'01,5,1\nRed,S,B,Tee,,T2,5,1`;
    expect(fieldsOf(await read(file), 'variant', 'sku')).to.deep.equal([
      ['Black / L', '01'],
      ['Red / S', 'T2'],
    ]);
  });

  it('finds the items of a file that was once read as a plain one', async () => {
    const shop = new MemoryShop();
    await shop.importItems('SKU,Item Name,Price,Stock\n101,Tea,5,3');
    await shop.importItems(`${header}A,Tea,Regular,101,5,3`);
    expect(shop.items().map(({ id, sku }) => [id, sku])).to.deep.equal([[101, '101']]);
  });
});

describe("Squarespace's export", () => {
  it("gives each variant its product's title, picture and visibility", async () => {
    const sheet = await wide('squarespace.csv');
    expect(listed(sheet)).to.deep.equal([
      'Linen shirt, S / Écru: 2 at 4500',
      'Linen shirt, M / Écru: 0 at 6000',
      'Secret scarf, Short: 5 at 3000, off sale',
      'Secret scarf, Long: 0 at 3400, off sale',
      'Shirt print: 9 at 1200',
      'Gift card: 0 at 2500, off sale',
    ]);
    expect(sheet.rows[1].imageUrl).to.equal('https://pictures.example.test/1.jpg');
    expect(sheet.rows[4].product).to.not.equal(sheet.rows[0].product);
  });

  it('is refused if sorting has parted a variant from its product', async () => {
    const [header, tee, medium, cap] = fixture('exports/squarespace.csv').split('\n');
    expectRefusal(await read([header, tee, cap, medium].join('\n')), 4, 'sorted');
    expectRefusal(await read([header, medium, tee].join('\n')), 2, 'sorted');
    const strayed = medium.replace('SQ2', 'SQ9');
    expectRefusal(await read([header, tee, medium, strayed].join('\n')), 4, 'sorted');
  });

  it('is refused if it does not plainly say whether the sale price applies', async () => {
    const file = fixture('exports/squarespace.csv').replace('16.00,Yes', '16.00,IGAZ');
    expectRefusal(await read(file), 2, 'neither yes nor no');
  });
});

describe("Etsy's export", () => {
  it('gives no choice the stock of the whole listing, nor a SKU that may be another', async () => {
    const sheet = await wide('etsy.csv', { defaultStock: 50 });
    expect(fieldsOf(sheet, 'name', 'variant', 'stock', 'sku')).to.deep.equal([
      ["Potter's bowl", null, 4, 'BOWL'],
      ['Apron', 'S / Red', 0, 'AP-S-RED'],
      ['Apron', 'S / Blue', 0, 'AP-S-BLUE'],
      ['Apron', 'M / Red', 0, 'AP-M-RED'],
      ['Apron', 'M / Blue', 0, null],
      ['Print', 'A4', 6, 'PR'],
    ]);
    expect(sheet.rows[0].description).to.equal('6" wide.\n\nPrice < worth.');
  });

  it('is read in any language, by the order of its columns', async () => {
    const english = fixture('wide/etsy.csv');
    const numbered = (count, write) => Array.from({ length: count }, (_, n) => write(n + 1));
    const french = [
      'TITRE,DESCRIPTION,PRIX,CODE_DEVISE,QUANTITÉ,TAGS,MATÉRIAUX',
      numbered(10, (n) => `IMAGE ${n}`),
      numbered(2, (n) => `TYPE VARIATION ${n},NOM VARIATION ${n},VALEURS VARIATION ${n}`),
      'RÉFÉRENCE',
    ].join();
    const sheet = await read(english.replace(/.*/, french));
    expect(listed(sheet)).to.have.length(6);
    expect(sheet.rows).to.deep.equal((await read(english)).rows);
    const lookalike = await read(english.replace(/.*/, french).replaceAll(',USD,', ',Loom,'));
    expect(lookalike.understood.format).to.equal(null);
  });

  it('spells out the entities in a choice', async () => {
    const file = 'TITLE,PRICE,QUANTITY,VARIATION 1 VALUES\nPrint,5,9,"8&quot;,Cr&egrave;me"';
    expect(fieldsOf(await read(file), 'variant').flat()).to.deep.equal(['8"', 'Crème']);
  });

  it('is refused in another currency', async () => {
    expectRefusal(await read(fixture('exports/etsy.csv'), { currency: 'EUR' }), 2, 'not EUR');
  });

  it('leaves out a listing with over a thousand choices', async () => {
    const values = `"${Array.from({ length: 40 }, (_, n) => `v${n}`)}"`;
    const header = 'TITLE,PRICE,CURRENCY_CODE,QUANTITY,VARIATION 1 VALUES,VARIATION 2 VALUES';
    const sheet = await read(`${header}\nCase,5,USD,9,${values},${values}\nMug,5,USD,1,,`);
    expect(listed(sheet)).to.deep.equal(['Mug: 1 at 500']);
  });
});

describe('a product feed', () => {
  it("is read with tabs, Meta's line of hints and the dates of its sales", async () => {
    const sheet = await wide('feed.tsv');
    expect(listed(sheet)).to.deep.equal([
      'Jumper, S: 3 at 90000',
      'Jumper, M: 4 at 120000',
      'Jumper, L: 0 at 120000, off sale',
      'Hat, Grey: 2 at 1500',
      'Hat, Rosé: 1 at 1500',
      'Gloves: 5 at 1000, off sale',
      'Scarf: 5 at 1100, off sale',
    ]);
    expect(sheet.rows[0]).to.include({ name: 'Jumper', product: 'J', weightGrams: 400 });
  });

  const header =
    'g:id,g:title,g:availability,g:item_group_id,g:price,g:sale_price,g:sale_price_effective_date';
  const under = (rows) => read(`${header}\n${rows}`, { defaultStock: 1 });

  it('tells apart variants that no column does, and takes 0 for no sale price', async () => {
    expect(listed(await under('A,Tea,in_stock,T,5,0.00 USD,\nB,Tea,in_stock,T,6,,'))).to.deep.equal(
      ['Tea, A: 1 at 500', 'Tea, B: 1 at 600'],
    );
  });

  it('is refused if a spreadsheet has rounded two groups into one', async () => {
    expectRefusal(await under('A,Tea,in_stock,7.23457E+12,5,,'), 2, 'scientific');
  });

  it('is refused for another currency, or dates that cannot be read', async () => {
    expectRefusal(await under('A,Tea,in_stock,,5.00 EUR,,'), 2, 'another currency');
    expectRefusal(await under('A,Tea,in_stock,,5,4,01/02/2030'), 2, 'dates');
  });
});
