import { headingKey } from '../../../../csv/cells.js';
import { variantFields } from '../columns.js';
import type { ItemCells } from '../items/cells.js';
import { vendorFormat } from './offers.js';
import { type Offer, optionHeadings } from './vendor.js';

// A row is a whole listing, with one price and one quantity however many variations it lists.

const leading = 'title description price currencycode quantity tags materials'.split(' ');
const fewestPictures = 5;

export const etsy = vendorFormat({
  format: 'Etsy',
  knownBy: ['variation1values'],
  isTranslated: (cells, below) =>
    englishKeysOf(cells).includes('variation1values') &&
    /^[A-Z]{3}$/.test(below()[0]?.cells[leading.indexOf('currencycode')]?.trim() ?? ''),
  keysOf: englishKeysOf,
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
  harmless: ['tags', 'materials', 'image', 'variation'],
  offers: (cells, records) =>
    records.map((record) => ({
      record,
      main: record,
      product: cells.text(record, 'product') || cells.text(record, 'name'),
      options: variantFields.map((field) => listIn(cells.text(record, field))),
    })),
  sku: skuOf,
});

/**
 * Etsy translates its headings, but keeps their order and their numbers: after the leading columns
 * come the pictures, then a type, a name and values for each variation, and then the SKU.
 */
function englishKeysOf(cells: string[]): string[] {
  const own = cells.map((cell) =>
    headingKey(cell).replace(/^(image)(?!1$)\d+$|^(variation)\d(?:type|name)$/, '$1$2'),
  );
  if (own.includes('variation1values')) return own;
  const numberAt = (at: number): number => Number(/\d+/.exec(cells[at] ?? '')?.[0]);
  const keys = [...leading];
  for (let n = 1; numberAt(keys.length) === n; n++) keys.push(n === 1 ? 'image1' : 'image');
  if (keys.length < leading.length + fewestPictures) return own;
  for (let n = 1; [0, 1, 2].every((more) => numberAt(keys.length + more) === n); n++) {
    keys.push('variation', 'variation', `variation${n}values`);
  }
  return own.map(
    (key, at) => keys[at] ?? (at === keys.length && key !== 'listingid' ? 'sku' : key),
  );
}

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
