import { show } from '../../../../csv/messages.js';
import type { CsvRecord } from '../../../../csv/records.js';
import { maxMoney } from '../../../sales/money.js';
import { variantFields } from '../columns.js';
import type { ItemCells } from '../items/cells.js';
import { vendorFormat } from './offers.js';
import { type Offer, optionHeadings, withCell, yes } from './vendor.js';

// A product is the rows that share a handle: its own, one for each variant and, in the newer
// catalogue, one for each picture. Only the older has surcharges and discounts.

export const wix = vendorFormat({
  format: 'Wix',
  knownBy: ['handleid handle', 'fieldtype'],
  required: ['product', 'type', 'price', 'stock'],
  headings: {
    product: 'handleid handle',
    type: 'fieldtype',
    name: 'name',
    description: 'description plaindescription',
    image_url: 'productimageurl media',
    sku: 'sku',
    price: 'price',
    surcharge: 'surcharge',
    discount_mode: 'discountmode',
    discount: 'discountvalue',
    on_sale: 'visible',
    stock: 'inventory',
    weight: 'weight',
    ...optionHeadings(6, (n) => `productoptiondescription${n} productoptionchoices${n}`),
  },
  harmless: [
    ...'collection ribbon brand cost barcode strikethroughprice mediaalttext'.split(' '),
    /^(product.?option.?(name|type)|additional.?info|custom.?text|modifier|pre.?order|package)/i,
    /^(base.?unit|total.?units|(primary.?)?category.?slug)/i,
  ],
  onSaleIf: { on_sale: yes },
  questions: [
    [/^(customtext|modifier)mandatory\d+$/, yes],
    [/^modifiertype\d+$/, /choices/i],
  ],
  offers: (cells, records) =>
    [...Map.groupBy(records, (row) => cells.text(row, 'product').normalize())].flatMap(
      ([handle, rows]) => offersOf(cells, handle, rows),
    ),
  price: priceOf,
});

function offersOf(cells: ItemCells, product: string, rows: CsvRecord[]): Offer[] {
  const { table } = cells;
  const byType = Map.groupBy(rows, (row) => cells.text(row, 'type').toLowerCase());
  const [[main, twin] = [], variants = [], media = []] = ['product', 'variant', 'media'].map(
    (type) => byType.get(type),
  );
  const stray = rows.find((row) => !/^(product|variant|media)$/i.test(cells.text(row, 'type')));
  const refuse = (row: CsvRecord | undefined, message: string): [] => {
    table.refuse(row ?? (rows[0] as CsvRecord), message);
    return [];
  };
  if (!product) return refuse(main, 'The row has no handle, so it is of no product. Fill it in.');
  if (stray) return refuse(stray, 'The fieldType is not Product, Variant or Media. Correct it.');
  if (!main) return refuse(main, `No Product row has the handle ${show(product)}. Add it.`);
  if (twin) return refuse(twin, `Duplicate product: line ${main.line} has this handle too.`);

  for (const { line } of media) table.report.skip('a row that holds only a picture', line);
  if (variants[0]) table.report.skip('a product, whose variants are the items', main.line);
  const pictureIn = (row: CsvRecord): string => pictureUrl(cells.text(row, 'image_url'));
  const first = [main, ...media].map(pictureIn).find(Boolean) ?? '';
  return (variants[0] ? variants : [main]).map((record) => ({
    ...{ record, main, product },
    picture: pictureIn(record) || first,
    options: variantFields.map((field) =>
      (cells.text(record, field) || cells.text(main, field))
        .split(';')
        // A colour is written `#ff0000:Red`.
        .map((choice) => choice.trim().replace(/^(#[\da-f]+|rgba?\([^()]*\))\s*:\s*/i, '')),
    ),
  }));
}

/** Of a list, the first. Wix's own pictures are exported by their names on its media host. */
function pictureUrl(list: string): string {
  const first = list.split(';')[0]?.trim() ?? '';
  const isOwn = /^[\da-z]{5,}_[\da-f]{16,}[\w~.]*$/i.test(first);
  return isOwn ? `https://static.wixstatic.com/media/${first}` : first;
}

function priceOf(cells: ItemCells, { record, main }: Offer): number | undefined {
  const { table } = cells;
  const base = table.amount(cells.text(record, 'price') ? record : main, 'price');
  if (base === undefined) return undefined;
  const price = discounted(cells, main, base + signedAmount(cells, record, 'surcharge'));
  if (price === undefined || (price >= 0 && price <= maxMoney)) return price;
  return table.refuse(
    record,
    'With its surcharge and discount, the price is below 0 or too large.',
  );
}

function signedAmount(cells: ItemCells, row: CsvRecord, field: 'surcharge' | 'discount'): number {
  const { table } = cells;
  const text = cells.text(row, field);
  if (text === '') return 0;
  const digits = text.replace(/^'?[-−]/, '');
  const unsigned = withCell(table, row, field, digits);
  const amount = table.number(unsigned, field, maxMoney, table.options.currency ?? null) ?? 0;
  return digits === text ? amount : -amount;
}

/** A product's discount applies to each of its variants, surcharge and all. */
function discounted(cells: ItemCells, main: CsvRecord, price: number): number | undefined {
  const { table } = cells;
  const [mode, value] = [cells.text(main, 'discount_mode'), cells.text(main, 'discount')];
  if (/^[0.,]*%?$/.test(value)) return price;
  cells.note(main, 'the discount was taken. It stays until an import or an edit changes it.');
  if (/^amount$/i.test(mode)) return price - signedAmount(cells, main, 'discount');
  const percent = /^(\d+(?:[.,]\d+)?) ?%?$/.exec(value)?.[1]?.replace(',', '.');
  if (!/^percent$/i.test(mode) || !percent) {
    const what = `${show(value)} in the mode ${show(mode)}`;
    return table.refuse(
      main,
      `The discount ${what} is neither an AMOUNT nor a PERCENT. Correct it.`,
    );
  }
  const exact = (price * (100 - Number(percent))) / 100;
  if (table.options.currency || Number.isInteger(exact)) return Math.round(exact);
  const advice = `Name ${table.report.say('nameCurrency')}.`;
  return table.refuse(main, `With its discount, the price is not a whole number. ${advice}`);
}
