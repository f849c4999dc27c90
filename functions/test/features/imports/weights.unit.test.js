import { expect } from 'chai';
import { fieldsOf, items, notesOf } from './files.js';

const weightsOf = (sheet) => fieldsOf(sheet, 'weightGrams').flat();
const plain = (heading, ...cells) =>
  items(
    [`id;price;stock;${heading}`, ...cells.map((cell, n) => `${n + 1};5;5;${cell}`)].join('\n'),
  );

describe('weights in a catalogue', () => {
  it('are in the unit of their heading, or of their cell', async () => {
    const grams = await plain(
      'weight_grams',
      '250',
      '1,250',
      '1.250',
      '226.796185',
      '0.2',
      '2 kg',
      '',
      '0.0',
    );
    expect(weightsOf(grams)).to.deep.equal([250, 1250, 1250, 227, 1, 2000, null, null]);
    expect(weightsOf(await plain('Weight (kg)', '1,250', '.5', '8oz'))).to.deep.equal([
      1250, 500, 227,
    ]);
  });

  it('are left out with a note, and refuse no file, where they cannot be read', async () => {
    const odd = await plain('Weight (g)', 'heavy', '-5', '1e3', '2000000', '5 stone', '1.2.3');
    expect(weightsOf(odd)).to.deep.equal(Array(6).fill(undefined));
    expect(notesOf(odd)).to.include('a weight was left out');
    const bare = await plain('Weight', '2');
    expect(weightsOf(bare)).to.deep.equal([undefined]);
    expect(notesOf(bare)).to.include('no unit');
    expect(weightsOf(await plain('Weight (kg);Weight (lb)', '1;2.2'))).to.deep.equal([undefined]);
  });

  it("are Shopify's grams, whatever unit it shows them in", async () => {
    for (const header of [
      'Handle,Title,Variant Price,Variant Inventory Qty,Variant Grams,Variant Weight Unit',
      'URL handle,Title,Price,Inventory quantity,Weight value (grams),Weight unit for display',
    ]) {
      const sheet = await items(`${header}\nmug,Mug,5,5,340.0,lb\ntee,Tee,5,5,0,kg`);
      expect(weightsOf(sheet)).to.deep.equal([340, null]);
    }
  });

  it("go from WooCommerce's parent to a variation that has none", async () => {
    const rows = '1,variable,,,,2\n2,variation,id:1,5,5,\n3,variation,id:1,5,5,3\n4,simple,,5,5,';
    for (const [unit, ...grams] of [
      ['kg', 2000, 3000],
      ['lbs', 907, 1361],
      ['oz', 57, 85],
      ['g', 2, 3],
    ]) {
      const sheet = await items(`ID,Type,Parent,Regular price,Stock,Weight (${unit})\n${rows}`);
      expect(weightsOf(sheet)).to.deep.equal([...grams, null]);
    }
  });
});
