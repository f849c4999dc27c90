import { expect } from 'chai';
import { maxDescriptionLength } from '../../../lib/entry/shop.js';
import { readMaps } from '../../../../scripts/lib/import/maps.js';
import { expectRefusal, fieldsOf, fixture, items, notesOf, users, values } from './files.js';

describe('the columns of a file', () => {
  it('reads a cell of two lines among numbers as one item', async () => {
    expect(fieldsOf(await items(fixture('two-line-cell.csv')), 'id', 'description')).to.deep.equal([
      [701, 'Soft felt.\nHand made.'],
    ]);
  });

  it('names two columns that could be the price, and lets --map choose', async () => {
    const file = fixture('two-prices.csv');
    expectRefusal(await items(file), 1, '"Price tax excluded"', '"Unit price"', '--map price=');
    const sheet = await items(file, { map: { price: 'price tax excluded' } });
    expect(values(sheet)).to.deep.equal([[602, 100, 8, 'Coffee 5 kg']]);
    expect(sheet.understood.headings.price).to.equal('Price tax excluded');
  });

  it('reads neither of two columns that could be a field it can do without', async () => {
    const sheet = await items('id,price,stock,image,picture\n1,2,3,/a.png,/b.png');
    expect(values(sheet)).to.deep.equal([[1, 2, 3]]);
    expect(notesOf(sheet)).to.include('--map image_url=');
  });

  it('does not take a yes or no for the stock', async () => {
    const file = fixture('stock-flag.csv');
    expectRefusal(await items(file), 1, 'No column holds the stock', '--default-stock');
    const sheet = await items(`${file}602,Oak tray,0,9\n`, { defaultStock: 7 });
    expect(fieldsOf(sheet, 'stock')).to.deep.equal([[7], [0]]);
    expect(values(await items('id,price,In stock\n1,2,1\n2,2,40'))[1]).to.deep.equal([2, 2, 40]);
  });

  it('needs --default-stock for a blank stock', async () => {
    const file = 'id,price,stock\n1,2,\n2,2,0\n';
    expectRefusal(await items(file), 2, '--default-stock');
    expect(fieldsOf(await items(file, { defaultStock: 9 }), 'stock')).to.deep.equal([[9], [0]]);
  });

  it('answers an unknown header once, with what it lacks, what it has and --map', async () => {
    const file = fixture('unknown-header.csv');
    const seen = '"Ref", "Label", "Ticket", "On shelf"';
    expectRefusal(await items(file), 1, 'id or sku or price or stock', seen, '--map price=HEADING');
    const map = { id: 'Ref', name: 'Label', price: 'Ticket', stock: 'On shelf' };
    expect(values(await items(file, { map }))[0]).to.deep.equal([1, 20, 4, 'Felt hat']);
    expectRefusal(await items(file, { map: { ...map, name: 'Lable' } }), 1, 'no "Lable"', seen);
  });

  it("maps users' fields, and shows no line that may hold a password", async () => {
    const file = 'Nr;Kunde;Kennwort;Guthaben\n1;ann;pw;5\n';
    const map = { id: 'Nr', username: 'Kunde', password: 'Kennwort', balance: 'Guthaben' };
    expect(values(await users(file, { map }))).to.deep.equal([[1, 'ann', 'pw', 5]]);
    const unmapped = await users(file);
    expectRefusal(unmapped, 1, '--map');
    expect(unmapped.problems[0].message).to.not.include('Kennwort');
  });

  it('refuses a --map that it could not use', async () => {
    expectRefusal(await items('1,2,3', { map: { price: 'Cost' } }), undefined, 'no header');
    expectRefusal(
      await items('id,price,stock\n1,2,3', { map: { tracker: 'id' } }),
      undefined,
      'does not apply',
    );
    const both = ['users', 'items'];
    expect(readMaps(['items.id=A=B', 'balance=C'], both)).to.deep.equal({
      items: { id: 'A=B' },
      users: { balance: 'C' },
    });
    expect(() => readMaps(['id=A'], both)).to.throw('items.id=');
    expect(() => readMaps(['balance=A'], ['items'])).to.throw('The items file has id, sku');
    expect(() => readMaps(['price=A', 'price=B'], both)).to.throw('twice');
  });

  const common = {
    Northwind: [
      'productID,productName,quantityPerUnit,unitPrice,unitsInStock,unitsOnOrder\n7,Tea,10 bags,18.0000,39,0',
      { id: 7, price: 1800, stock: 39, name: 'Tea' },
    ],
    Magento: [
      'sku,name,description,product_online,price,qty,is_in_stock\nT-1,Tea,<p>Black &amp; strong</p>,2,18.000000,39.0000,1',
      { sku: 'T-1', price: 1800, stock: 39, description: 'Black & strong' },
    ],
    PrestaShop: [
      'Product ID;Active (0/1);Name *;Price tax excluded;On sale (0/1);Reference #;Quantity;Image URLs (x,y,z...)\n7;1;Tea;18;0;T-1;39;https://a.test/1.jpg,https://a.test/2.jpg',
      { id: 7, sku: 'T-1', price: 1800, imageUrl: 'https://a.test/1.jpg' },
    ],
    'a list with lettered ids': ['Item ID,Price,Qty\nP001,18,39', { sku: 'P001', price: 1800 }],
  };
  for (const [source, [file, row]] of Object.entries(common)) {
    it(`needs no --map for the headings of ${source}`, async () => {
      const sheet = await items(file, { currency: 'USD' });
      expect(sheet.problems).to.deep.equal([]);
      expect(sheet.rows[0]).to.include(row);
    });
  }

  it('joins the columns of a variant, and groups variants by name if nothing else does', async () => {
    const map = { variant: 'Colour', variant2: 'Size' };
    const sheet = await items('name,Colour,Size,price,stock\nHat,Red,S,1,1', { map });
    expect(fieldsOf(sheet, 'product', 'variant')).to.deep.equal([['Hat', 'Red / S']]);
  });

  it('still takes a lone "product" for the name, and groups nothing by one without variants', async () => {
    expect(values(await items('id,price,stock,product\n1,2,3,Hat'))).to.deep.equal([
      [1, 2, 3, 'Hat'],
    ]);
    expect(values(await items('id,price,stock,name,product\n1,2,3,Hat,Wear'))).to.deep.equal([
      [1, 2, 3, 'Hat'],
    ]);
  });

  it('refuses a script as a picture, and leaves out one that a page could not show', async () => {
    const pictured = (url) => items(`id,price,stock,image\n1,2,3,${url}`);
    expectRefusal(await pictured('javascript:alert(1)'), 2, 'is a script');
    expectRefusal(await pictured('Java\tScript:alert(1)'), 2, 'is a script');
    for (const url of ['http://a.test/x.png', 'x.png', '//a.test/x.png']) {
      const sheet = await pictured(url);
      expect(fieldsOf(sheet, 'imageUrl')).to.deep.equal([[null]]);
      expect(notesOf(sheet)).to.include('picture was left out');
    }
  });

  it('cuts a long description between characters, and says so', async () => {
    const sheet = await items(
      `id,price,stock,description\n1,2,3,${'😀'.repeat(maxDescriptionLength)}`,
    );
    const [[text]] = fieldsOf(sheet, 'description');
    expect(text).to.equal(`${'😀'.repeat(maxDescriptionLength / 2 - 1)}…`);
    expect(notesOf(sheet)).to.include('was cut');
  });

  it('refuses rows that nothing tells apart, totals, and SKUs that a spreadsheet rounded', async () => {
    const under = (rows) => items(`sku,name,price,stock\n${rows}`);
    expectRefusal(await under('A,Hat,1,1\nA,Cap,1,1'), 3, 'Duplicate SKU "A"', 'line 2');
    expectRefusal(await under(',Hat,1,1\n,Hat,2,1'), 3, 'Duplicate item "Hat"', '--map variant=');
    expectRefusal(await under('7,Hat,1,1\n7,Cap,1,1'), 3, 'Duplicate id 7', '--map id=');
    expectRefusal(await under(',,1,1'), 2, 'no id, SKU or name');
    expectRefusal(await under('1,Hat,1,1\nTotal,,1,1'), 3, 'totals');
    expectRefusal(await under('4.00638E+12,Hat,1,1'), 2, 'scientific');
  });

  for (const heading of ['on_sale', 'Active', 'product_online']) {
    it(`takes items off sale by "${heading}" only under --map, and says so`, async () => {
      const file = `id,price,stock,${heading}\n1,2,3,0\n2,2,3,1\n`;
      expectRefusal(await items(file), 1, `--map "on_sale=${heading}"`);
      const sheet = await items(`${file}3,2,3,maybe`, { ignore: [heading] });
      expect(fieldsOf(sheet, 'onSale').flat()).to.deep.equal([undefined, undefined, undefined]);
      const map = { on_sale: heading };
      expect(fieldsOf(await items(file, { map }), 'onSale').flat()).to.deep.equal([false, true]);
      expectRefusal(await items(`${file}3,2,3,maybe`, { map }), 4, 'neither yes nor no');
    });
  }

  it("reads Magento's 2 as disabled", async () => {
    const map = { on_sale: 'product_online' };
    const sheet = await items('sku,price,qty,product_online\nA,2,3,2', { map });
    expect(fieldsOf(sheet, 'onSale')).to.deep.equal([[false]]);
  });

  it('reads the id, price and stock of its own form, whatever the other columns hold', async () => {
    for (const [headings, cells] of [
      ['retail price,stock level', '9,9'],
      ['handle,option1 value', 'h,Default Title'],
      ['type,regular price,published', 'hat,9,1'],
      ['code,variant', `${'x'.repeat(101)},\ufffd`],
      ['限购', '是'],
    ]) {
      const sheet = await items(`item id,unit price,units,${headings}\n1,2,3,${cells}`);
      expect(fieldsOf(sheet, 'id', 'price', 'stock'), headings).to.deep.equal([[1, 2, 3]]);
    }
  });

  it('warns of a second price that it passes over', async () => {
    const sheet = await items('id,price,sale price,stock\n1,5,4,3');
    expect(notesOf(sheet)).to.include('--map "price=sale price"');
  });

  it('takes a SKU for an id in every spelling of a whole number', async () => {
    const sheet = await items('sku;price;stock\n1 000;2;3\n+5;2;3\n12,00;2;3\n07;2;3');
    expect(fieldsOf(sheet, 'id').flat()).to.deep.equal([1000, 5, 12, undefined]);
  });

  it('refuses another currency in a column or a heading, and a signed amount that is split', async () => {
    const usd = (file, map) => items(file, { currency: 'USD', map });
    expectRefusal(await usd('id,price,stock,currency\n1,5,3,usd\n2,5,3,EUR'), 3, 'not USD');
    expectRefusal(await usd('id,price (eur),stock\n1,5,3'), 1, "not USD's");
    expectRefusal(await usd('id,price_eur,stock\n1,5,3', { price: 'price_eur' }), 1, "not USD's");
    expectRefusal(await usd('sku,price,stock,note\nA,$5,3\nB,$1,299.00,3'), 3, 'split a number');
  });

  it('reads no further than 10,000 tags into a description', async () => {
    const sheet = await items(`id,price,stock,description\n1,2,3,<p>a${'<b></b>'.repeat(5_000)}z`);
    expect(fieldsOf(sheet, 'description')).to.deep.equal([['a…']]);
  });

  it('warns of usernames that differ only in case, and keeps both', async () => {
    const sheet = await users('1,Ann@example.test,p,5\n2,bob,p,5\n3,ann@example.test,p,5');
    expect(fieldsOf(sheet, 'username').flat()).to.deep.equal([
      'Ann@example.test',
      'bob',
      'ann@example.test',
    ]);
    expect(notesOf(sheet)).to.match(/^Lines 1, 3: warning: .* only in case/);
  });
});
