import { expect } from 'chai';
import { expectRefusal, fieldsOf, fixture, items, notesOf, users } from './files.js';

const withColumn = (heading, ...cells) =>
  [
    `sku;name;price;stock;${heading}`,
    ...cells.map((cell, n) => `A${n};Hat no${n};20;3;${cell}`),
  ].join('\n');
const columnOf = (sheet, name) => sheet.understood.fileColumns.find((each) => each.name === name);

describe('a column that is not read', () => {
  const deciding = {
    visibility: [
      ['isVisible', 'TRUE', 'FALSE'],
      ['Hidden', '', 'x'],
      ['Archived', 'Y', 'Y'],
      ['Verkäuflich', 'Y', 'N'],
      ['Notes', '', 'DO NOT SELL'],
      ['Archivado', 'N', 'Y'],
      ['Status', 'A', 'D'],
      ['Published', 'yes', ''],
      ['Published at', '2001-01-01', '2999-01-01'],
      ['Veröffentlicht', '1', '-1'],
      ['Visibilité', 'oui', 'non'],
      ['是否上架', '是', '否'],
      ['공개', 'Y', 'N'],
      ['Stage', 'live', 'draft'],
      ['Fase', 'Publicado', 'Borrador'],
      ['Availability', 'in stock', 'out of stock'],
    ],
    size: [
      ['Size', '40', '42'],
      ['Schuhgröße', '40', '42'],
      ['サイズ', '大', '小'],
      ['Размер', '44'],
      ['Fit', 'S', 'M', 'XL'],
      ['Choices', 'S, M, L'],
      ['Variation Name', '250g', '1kg'],
      ['Name der Variante', 'Klein', 'Groß'],
    ],
    price: [
      ['Sale price', '', '15'],
      ['Discount %', '10', '0'],
      ['Aktionspreis', '14,50'],
      ['促销价', '15'],
      ['Members', '$15', '$12'],
    ],
  };
  for (const [decides, columns] of Object.entries(deciding)) {
    it(`stops the import if it seems to decide the ${decides}, until it is ignored`, async () => {
      for (const [heading, ...cells] of columns) {
        const file = withColumn(heading, ...cells);
        const sheet = await items(file);
        expect(columnOf(sheet, heading), heading).to.include({ use: 'undecided', decides });
        expectRefusal(sheet, 1, `"${heading}"`, `--ignore "${heading}"`);
        const ignored = await items(file, { ignore: [heading.toUpperCase()] });
        expect(fieldsOf(ignored, 'price').flat()).to.deep.equal(cells.map(() => 20));
        expect(columnOf(ignored, heading).use).to.equal('ignored');
      }
    });
  }

  it('stops nothing if it is empty, or could change nothing', async () => {
    for (const [heading, ...cells] of [
      ['Size', '', ''],
      ['Size', 'One size'],
      ['Size', 'no0', 'no1'],
      ['Status', 'active', 'Published'],
      ['Archived', 'N', ''],
      ['Published at', '2001-01-01'],
      ['Sale price', '20.00', '', '0'],
      ['Cost price', '8', '9'],
      ['Compare at price', '30'],
      ['Shipping', '$4'],
      ['Tax status', 'taxable', 'none'],
      ['Display name', 'A hat'],
      ['Available', '12', '0'],
      ['Gender', 'M', 'F'],
      ['Pack size', '6', '12'],
      ['Featured', '0', '1'],
      ['Colour', 'Red', 'Blue'],
    ]) {
      expect((await items(withColumn(heading, ...cells))).problems, heading).to.deep.equal([]);
    }
    const people = await users('id,username,password,balance,status\n1,a,p,5,inactive');
    expect(people.problems).to.deep.equal([]);
  });

  it('is asked after if nothing else tells two items of one name apart', async () => {
    const file = 'sku,name,price,stock,Tint\nA,Hat,5,1,Red\nB,Hat,5,1,Blue\nC,Cap,5,1,Red';
    expect(notesOf(await items(file))).to.match(/Lines 2, 3: warning: .*same name.*--map variant/);
    expect(notesOf(await items(file, { map: { variant: 'Tint' } }))).to.equal('');
  });

  it('stops the import if it is one of a column for each size', async () => {
    for (const sizes of ['S,M,L', 'Qty Small,Qty Medium,Qty Large', '40,41,42']) {
      const { problems } = await items(`Name,Price,Stock,${sizes}\nTee,20,6,3,3,0`);
      expect(problems, sizes).to.have.length(3);
      expect(problems[0].message).to.include('give each choice a row of its own');
    }
    expect((await items('Name,Price,Stock,L,W,H\nBox,20,6,3,3,1')).problems).to.deep.equal([]);
  });

  it('is judged by every row, however far down', async () => {
    const sheet = await items(withColumn('Stage', ...Array(500).fill('live'), 'draft'));
    expectRefusal(sheet, 1, '"Stage"', '"draft"');
  });

  it('is read rightly once it is mapped as the message says', async () => {
    const mapped = async (field, heading, ...cells) => {
      const file = withColumn(heading, ...cells);
      expectRefusal(await items(file), 1, `--map "${field}=${heading}"`);
      return items(file, { map: { [field]: heading } });
    };
    for (const column of [
      ['Stage', 'live', 'draft'],
      ['Hidden', 'no', 'yes'],
      ['Sichtbar', 'WAHR', 'FALSCH'],
    ]) {
      const sheet = await mapped('on_sale', ...column);
      expect(fieldsOf(sheet, 'onSale').flat()).to.deep.equal([true, false]);
      expect(sheet.asides).to.have.length(1);
      expect(sheet.asides[0]).to.include({ line: 3, name: 'Hat no1', fate: 'off_sale' });
    }
    const sale = await mapped('sale_price', 'Sale price', '', '15', '0.00');
    expect(fieldsOf(sale, 'price').flat()).to.deep.equal([20, 15, 20]);
    const sized = await mapped('variant', 'Talla', 'S', 'M');
    expect(fieldsOf(sized, 'variant').flat()).to.deep.equal(['S', 'M']);
  });

  it('names a control, and no flag, in the console', async () => {
    const { problems } = await items(withColumn('Size', 'S', 'M'), { via: 'console' });
    expect(problems[0].message).to.include('“Ignore”').and.not.include('--');
  });

  it('goes by its number if its heading is blank or shared', async () => {
    const file = 'id,price,stock,\n1,2,3,S\n2,2,3,M';
    expectRefusal(await items(file), 1, '--map "variant=column 4"');
    const sheet = await items(file, { map: { variant: 'column 4' } });
    expect(fieldsOf(sheet, 'variant').flat()).to.deep.equal(['S', 'M']);
  });

  it('feeds no field once it is ignored, and a misspelt one is pointed out', async () => {
    const sheet = await items('id,price,stock,name\n1,2,3,Hat', { ignore: ['name', 'Sise'] });
    expect(fieldsOf(sheet, 'name')).to.deep.equal([[undefined]]);
    expect(notesOf(sheet)).to.include('no column "Sise"');
  });

  it("stops another shop's export too, but not for a column that --map has replaced", async () => {
    const file = fixture('shopify.csv');
    const read = (text, options) => items(text, { currency: 'USD', ...options });
    expectRefusal(await read(file.replace('Status', 'Stage')), 1, '"Stage"');
    const abroad = await read(fixture('sizes.csv').replace(/(?<=.)$/m, ',Abroad'), {
      map: { price: 'Variant Inventory Qty' },
      defaultStock: 1,
    });
    expect(abroad.problems).to.deep.equal([]);
  });

  it('is described, with the fields that it could feed, even if the header is refused', async () => {
    const sheet = await items('SKU,Preis,Stock,Password\nA,5,1,hunter2\nB,6,1,hunter2');
    expectRefusal(sheet, 1, 'no column for price');
    expect(
      sheet.understood.fileColumns.map(({ use, fields, samples }) => [use, fields, samples]),
    ).to.deep.equal([
      ['read', ['sku'], ['A', 'B']],
      ['undecided', [], ['5', '6']],
      ['read', ['stock'], ['1']],
      ['unused', [], []],
    ]);
    expect(sheet.understood.mappable).to.include.members(['price', 'variant', 'on_sale']);
  });
});

describe('a row that is marked out of stock', () => {
  it('sells none of the units that it lists', async () => {
    const sheet = await items('sku,price,qty,is_in_stock\nA,5,100,0\nB,5,100,1');
    expect(fieldsOf(sheet, 'stock').flat()).to.deep.equal([0, 100]);
    expect(notesOf(sheet)).to.include('Line 2: warning: the row has units');
  });
});
