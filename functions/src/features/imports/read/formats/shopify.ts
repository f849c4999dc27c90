import { headingKey } from '../../../../csv/cells.js';
import type { CsvRecord } from '../../../../csv/records.js';
import { maxNameLength } from '../../../catalogue/model.js';
import { type Field, ranks } from '../columns.js';
import { isOwnHeader } from '../headings.js';
import { ItemCells } from '../items/cells.js';
import { htmlAsText } from '../items/html.js';
import { type Draft, itemRows, noCount } from '../items/rows.js';
import { readWeight } from '../items/weight.js';
import type { Format } from '../sheet.js';
import type { ItemRow } from '../types.js';
import { capital } from '../remedies.js';
import { withoutApostrophes } from './vendor.js';

// A product is the rows that share a handle. One of them holds its title, text and status, and each
// may hold a variant, one more picture, or both. Nothing here may depend on the order of the rows.

export const shopify: Format<ItemRow> = {
  kind: {
    name: 'items',
    format: 'Shopify',
    fields: ['product', 'price', 'stock', 'name'],
    required: ['product', 'price', 'stock'],
    numbers: [],
    // The older heading of each field, then the newer.
    headings: {
      product: ranks('handle urlhandle'),
      name: ranks('title'),
      description: ranks('bodyhtml body description'),
      on_sale: ranks('published publishedononlinestore'),
      status: ranks('status'),
      variant: ranks('option1value'),
      variant2: ranks('option2value'),
      variant3: ranks('option3value'),
      sku: ranks('variantsku sku'),
      price: ranks('variantprice price'),
      stock: ranks('variantinventoryqty inventoryquantity'),
      weight: ranks('variantgrams weightvalue'),
      tracker: ranks('variantinventorytracker inventorytracker'),
      image_url: ranks('imagesrc productimageurl'),
      image_position: ranks('imageposition'),
      variant_image_url: ranks('variantimage variantimageurl'),
      max_per_order: ranks('maxperorder'),
      max_per_product: ranks('maxperproduct'),
    },
    harmless: [
      ...['vendor', 'type', 'tags', 'giftcard', 'costperitem'],
      /^option\d (name|linked to)$/i,
      /^(variant )?(compare.at price|inventory policy|weight unit|barcodes?|tax)/i,
      /^(unit price|continue selling|packed product|image alt|seo) /i,
      // Other markets and sales channels.
      /^(price|compare.at price|included|google shopping) \//i,
      /metafield/i,
    ],
    stockAdvice: (say) =>
      `Shopify leaves the stock out of this export for a shop with several locations. Import it with a default stock of 0, and then ${say('setStock')} with the export of its inventory.`,
  },

  isHeader(cells) {
    const keys = cells.map(headingKey);
    const hasAny = (...some: string[]): boolean => some.some((key) => keys.includes(key));
    if (isOwnHeader(cells)) return false;
    return (
      (hasAny('handle', 'urlhandle') && hasAny('variantprice', 'option1value')) ||
      (hasAny('urlhandle') && hasAny('inventoryquantity'))
    );
  },

  read(table, records) {
    const cells = new ItemCells(table);
    const all = Array.from(records, (record) => withoutApostrophes(table, record));
    // Shopify makes a missing handle from the title.
    const handleOf = (row: CsvRecord): string =>
      cells.text(row, 'product') || cells.text(row, 'name');
    const products = new Map<string, Draft>();
    for (const [handle, rows] of Map.groupBy(all, handleOf)) {
      if (handle !== '') products.set(handle, readProduct(cells, handle, rows));
    }
    return itemRows(table, all, (record) => {
      const product = products.get(handleOf(record));
      return product
        ? readVariant(cells, record, product)
        : table.refuse(record, 'The row has no handle, so it belongs to no product. Fill it in.');
    });
  },
};

function readProduct(cells: ItemCells, handle: string, rows: CsvRecord[]): Draft {
  const { table } = cells;
  const rowWith = (field: Field): CsvRecord | undefined => {
    const filled = rows.filter((row) => cells.text(row, field) !== '');
    const [first] = filled.sort((a, b) => compare(cells.text(a, field), cells.text(b, field)));
    if (first && cells.text(first, field) !== cells.text(filled.at(-1), field)) {
      cells.note(first, `the product's rows differ in their ${field}, and this row's was taken.`);
    }
    return first;
  };
  const titled = rowWith('name');
  const main = (titled ?? rows[0]) as CsvRecord;
  const described = rowWith('description') ?? main;
  if (!titled) cells.note(main, 'no row of this product has a title.');

  const isHidden = (row: CsvRecord): boolean =>
    cells.sureFlag(row, 'on_sale') === false || !/^(active)?$/i.test(cells.text(row, 'status'));
  const isOff = rows.some(isHidden);
  const why = 'the product is not both published and active, so it is off sale.';
  if (isOff) table.report.offSale(why, main.line, cells.text(main, 'name') || handle);
  const title = cells.cut(main, 'name', cells.text(main, 'name'), maxNameLength);
  return {
    name: cells.label(main, 'name', title) ?? undefined,
    product: cells.label(main, 'product', handle),
    imageUrl: firstPicture(cells, rows),
    description: cells.description(described, htmlAsText(cells.text(described, 'description'))),
    maxPerProduct: cells.limit(rowWith('max_per_product') ?? main, 'max_per_product'),
    onSale: table.has('on_sale') || table.has('status') ? !isOff : undefined,
  };
}

function firstPicture(cells: ItemCells, rows: CsvRecord[]): string | null | undefined {
  const pictures = rows.map((row) => ({
    url: cells.picture(row),
    position: Number(cells.text(row, 'image_position')) || (cells.text(row, 'name') ? 1 : Infinity),
  }));
  const [first] = pictures
    .filter(({ url }) => url)
    .sort((a, b) => a.position - b.position || compare(a.url ?? '', b.url ?? ''));
  return first?.url ?? (cells.table.has('image_url') ? null : undefined);
}

function compare(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

function readVariant(cells: ItemCells, record: CsvRecord, product: Draft): Draft | undefined {
  const options = cells.options(record);
  if (!options && !cells.text(record, 'price') && !cells.text(record, 'sku')) {
    const holds = cells.text(record, 'name')
      ? "a product's title and no variant"
      : 'only a picture';
    cells.table.report.skip(`a row that holds ${holds}`, record.line);
    return undefined;
  }
  return {
    price: cells.table.amount(record, 'price'),
    ...stockOf(cells, record),
    ...product,
    sku: cells.spareLabel(record, 'sku'),
    variant: cells.label(record, 'variant', /^Default Title$/i.test(options) ? '' : options),
    imageUrl: cells.picture(record, 'variant_image_url') ?? product.imageUrl,
    weightGrams: readWeight(cells, record, 'g'),
    maxPerOrder: cells.limit(record, 'max_per_order'),
  };
}

/** With no tracker Shopify sells without limit, and a quantity of 0 does not mean sold out. */
function stockOf(cells: ItemCells, record: CsvRecord): Draft {
  const isUntracked = cells.table.has('tracker') && cells.text(record, 'tracker') === '';
  if (!isUntracked || !/^(0|-\d+)(\.0+)?$/.test(cells.text(record, 'stock'))) {
    return { stock: cells.stockOrNone(record) };
  }
  if (cells.table.options.defaultStock !== undefined) return { stock: cells.defaultStock(record) };
  cells.note(
    record,
    `Shopify does not track this stock, so a new item has 0. ${capital(cells.table.report.say('defaultStock'))} to give it one.`,
  );
  return noCount;
}
