import type { CsvRecord } from '../../../../csv/records.js';
import type { ItemCells } from '../items/cells.js';
import { priceWithSale } from '../items/price.js';
import { vendorFormat } from './offers.js';
import { type Offer, optionHeadings, optionsIn, yes } from './vendor.js';

// A product's first row describes it and is a variant too. The rest follow it, and do not name it.

export const squarespace = vendorFormat({
  format: 'Squarespace',
  knownBy: ['productidnoneditable variantidnoneditable producttypenoneditable hostedimageurls'],
  required: ['name', 'price', 'stock'],
  headings: {
    product: 'producturl',
    type: 'producttypenoneditable producttype',
    name: 'title',
    description: 'description',
    sku: 'sku',
    ...optionHeadings(6, (n) => `optionvalue${n}`),
    price: 'price',
    sale_price: 'saleprice',
    discounted: 'onsale',
    stock: 'stock',
    weight: 'weight',
    on_sale: 'visible',
    image_url: 'hostedimageurls',
  },
  harmless: [
    /^(Product|Variant) ID\b|^Option Name \d$/i,
    /^(Product Page|GTIN|MPN|Categories|Tags|Length|Width|Height)$/i,
  ],
  onSaleIf: { on_sale: yes, type: /^(physical|service)$/i },
  offers,
  price: (cells, { record }) =>
    priceWithSale(cells, record, cells.sureFlag(record, 'discounted') === true),
});

function offers(cells: ItemCells, records: CsvRecord[]): Offer[] {
  const { table } = cells;
  const optionNames = table.findColumns(/^optionname\d$/);
  const namesIn = (row: CsvRecord): string =>
    optionNames.map((at) => row.cells[at]?.trim().toLowerCase()).join('');
  const [idColumn = -1] = table.findColumns(/^productid/);
  const mains = new Map<string, { main: CsvRecord; product: string }>();
  const addresses = new Set<string>();
  const choices = new Set<string>();
  let above: { main: CsvRecord; product: string } | undefined;

  return records.flatMap((record): Offer | [] => {
    const address = cells.text(record, 'product') || cells.text(record, 'name');
    const id = record.cells[idColumn]?.trim() || address;
    if (id) {
      // Two store pages may each have a product of one address.
      const product = addresses.has(address) || !address ? `${address} ${id}`.trim() : address;
      above = mains.get(id) ?? { main: record, product };
      mains.set(id, above);
      addresses.add(address);
    }
    const choiceUnder = (main: CsvRecord): string => `${main.line} ${cells.options(record)}`;
    const fits = (main: CsvRecord): boolean =>
      cells.options(main) !== '' &&
      [namesIn(main), ''].includes(namesIn(record)) &&
      !choices.has(choiceUnder(main));
    if (!above || (!id && !fits(above.main))) {
      const cause = 'The row has no title, and is not a variant of the product above it.';
      table.refuse(record, `${cause} If the rows were sorted, export the file again.`);
      return [];
    }
    choices.add(choiceUnder(above.main));
    const [picture] = cells.text(above.main, 'image_url').split(/\s+/);
    return { record, ...above, picture, options: optionsIn(cells, record) };
  });
}
