import { variantFields } from '../columns.js';
import type { ItemCells } from '../items/cells.js';
import { vendorFormat } from './offers.js';
import { type Offer, optionHeadings } from './vendor.js';

// A row is a whole listing, with one price and one quantity however many variations it lists.

export const etsy = vendorFormat({
  format: 'Etsy',
  knownBy: ['variation1values'],
  required: ['name', 'price', 'stock'],
  headings: {
    product: 'listingid',
    name: 'title',
    description: 'description',
    price: 'price',
    currency: 'currencycode',
    stock: 'quantity',
    image_url: 'image1',
    sku: 'sku',
    ...optionHeadings(3, (n) => `variation${n}values`),
  },
  harmless: [/^(TAGS|MATERIALS|IMAGE\d+|VARIATION \d (TYPE|NAME))$/i],
  offers: (cells, records) =>
    records.map((record) => ({
      record,
      main: record,
      product: cells.text(record, 'product') || cells.text(record, 'name'),
      options: variantFields.map((field) => listIn(cells.text(record, field))),
    })),
  sku: skuOf,
});

function listIn(text: string): string[] {
  return text.split(',').map((value) => value.trim());
}

/** The SKUs are in no stated order, so a choice gets one only if that spells the choice out. */
function skuOf(cells: ItemCells, { record, options }: Offer, choice: string[]): string {
  const text = cells.text(record, 'sku');
  if (options.every((values) => values.length === 1)) return text;
  const wordsIn = (words: string): string[] => words.toLowerCase().split(/[^\p{L}\p{N}]+/u);
  const [wanted, offered] = [choice.flatMap(wordsIn), new Set(options.flat().flatMap(wordsIn))];
  const [sku = '', rival] = listIn(text).filter((each) => {
    const spelled = wordsIn(each).filter((word) => word && offered.has(word));
    return spelled.sort().join() === wanted.filter(Boolean).sort().join();
  });
  return rival === undefined ? sku : '';
}
