import { headingKey } from '../../../../csv/cells.js';
import { show } from '../../../../csv/messages.js';
import type { CsvRecord } from '../../../../csv/records.js';
import { maxNameLength } from '../../../catalogue/model.js';
import { type Field, ranks, variantFields } from '../columns.js';
import { isOwnHeader } from '../headings.js';
import { ItemCells } from '../items/cells.js';
import { htmlAsText, htmlWithBreaksAsText } from '../items/html.js';
import { type Draft, itemRows } from '../items/rows.js';
import { readWeight } from '../items/weight.js';
import type { Format } from '../sheet.js';
import type { ItemRow } from '../types.js';
import { priceOf } from './woocommerce-price.js';

// A "simple" row is an item. So is a "variation", which takes what it lacks from the "variable" row
// that it names as its parent, wherever in the file that is.

const notItems = new Map([
  ['variable', 'a parent, whose variations are the items'],
  ['grouped', 'a group of other products'],
  ['external', 'a product that is sold on another site'],
]);

export const wooCommerce: Format<ItemRow> = {
  kind: {
    name: 'items',
    format: 'WooCommerce',
    fields: ['id', 'type', 'sku', 'name', 'price', 'sale_price', 'stock', 'product'],
    required: ['id', 'type', 'price', 'stock'],
    numbers: [],
    headings: {
      id: ranks('id'),
      type: ranks('type'),
      sku: ranks('sku'),
      name: ranks('name'),
      product: ranks('parent'),
      on_sale: ranks('published'),
      description: ranks('description'),
      short_description: ranks('shortdescription'),
      price: ranks('regularprice'),
      sale_price: ranks('saleprice'),
      sale_starts: ranks('datesalepricestarts'),
      sale_ends: ranks('datesalepriceends'),
      stock: ranks('stock'),
      in_stock: ranks('instock'),
      sold_singly: ranks('soldindividually'),
      max_per_product: ranks('maxperproduct'),
      weight: ranks('weight'),
      image_url: ranks('images'),
      ...Object.fromEntries(
        variantFields.map((field, n) => [field, ranks(`attribute${n + 1}value`)]),
      ),
    },
  },

  isHeader(cells, map) {
    const keys = cells.map(headingKey);
    // An export in another language is known by its mapped type.
    if (map.type) return keys.includes(headingKey(map.type));
    const others = ['parent', 'published', 'instock'];
    return (
      keys.includes('type') &&
      keys.includes('regularprice') &&
      !isOwnHeader(cells) &&
      others.some((key) => keys.includes(key))
    );
  },

  read(table, records) {
    const all = Array.from(records, (record) => ({
      ...record,
      cells: record.cells.map(unguarded),
    }));
    const products = new Products(new ItemCells(table), all);
    return itemRows(table, all, (record) => products.item(record));
  },
};

/** An apostrophe goes before what a spreadsheet would take for a formula. */
function unguarded(cell: string): string {
  return cell.replace(/^'(?=[-+=@\t\r])/, '');
}

class Products {
  /** By `id:12` and by SKU, the two ways that a variation names one. */
  private readonly parents = new Map<string, CsvRecord>();
  private readonly shared = new Map<CsvRecord, Draft>();
  private readonly stockShares = new Map<CsvRecord, number>();

  constructor(
    private readonly cells: ItemCells,
    records: CsvRecord[],
  ) {
    for (const record of records.filter((each) => this.typeOf(each) === 'variable')) {
      for (const name of this.namesOf(record)) {
        const first = this.parents.get(name)?.line;
        const advice = 'Give each parent its own, or delete one.';
        if (first)
          cells.table.refuse(
            record,
            `Duplicate parent ${show(name)}: line ${first} has it too. ${advice}`,
          );
        else this.parents.set(name, record);
      }
    }
    for (const [parent, variations] of Map.groupBy(records, (each) => this.parentOf(each))) {
      if (!parent) continue;
      this.shared.set(parent, this.describe(parent));
      if (cells.text(parent, 'stock') !== '') this.shareStock(parent, variations);
    }
  }

  item(record: CsvRecord): Draft | undefined {
    const { cells } = this;
    const { table } = cells;
    const type = this.typeOf(record);
    const reason = /^(simple|variation)$/.test(type)
      ? !this.isPriced(record) && 'a product with no price, which WooCommerce does not sell'
      : (notItems.get(type) ?? 'a type of product that is neither simple nor a variation');
    if (reason && type === 'variable') return void table.report.skip(reason, record.line);
    if (reason) return void table.report.leaveOut(reason, record.line, cells.text(record, 'name'));

    const own = this.describe(record);
    const parent = this.parentOf(record);
    const above = parent && this.shared.get(parent);
    const isVariation = type === 'variation';
    if (isVariation && !parent) cells.note(record, "the variation's parent is not in the file.");
    const key = (parent && this.namesOf(parent)[0]) ?? cells.text(record, 'product');
    const options = cells.options(record).replaceAll('\\,', ',');
    return {
      id: cells.text(record, 'id') === '' ? undefined : table.id(record),
      price: priceOf(cells, record),
      stock: this.stockOf(record),
      name: above?.name ?? own.name,
      sku: cells.label(record, 'sku'),
      product: cells.label(record, 'product', isVariation ? key : ''),
      variant: cells.label(record, 'variant', isVariation ? options : ''),
      imageUrl: own.imageUrl ?? above?.imageUrl ?? own.imageUrl,
      description: own.description ?? above?.description ?? own.description,
      maxPerOrder: above?.maxPerOrder ?? own.maxPerOrder,
      maxPerProduct: own.maxPerProduct ?? above?.maxPerProduct ?? own.maxPerProduct,
      weightGrams: own.weightGrams === null ? (above ? above.weightGrams : null) : own.weightGrams,
      onSale: own.onSale && (above?.onSale ?? true),
    };
  }

  /** What a parent has too. */
  private describe(record: CsvRecord): Draft {
    const { cells } = this;
    const { table } = cells;
    const text = (field: Field): string => cells.text(record, field);
    const name = text('name').replace(/&#?\w+;/g, (entity) => htmlAsText(entity));
    // A line break is written `\n`, and those two characters themselves `\\n`.
    const html = (text('description') || text('short_description')).replace(/\\?\\n/g, (escape) =>
      escape.length === 2 ? '\n' : '\\n',
    );
    // The others are -1 for a draft, 0 for private and 2 for pending.
    const isPublished = text('on_sale') === '' || cells.flag(record, 'on_sale') === true;
    const why = 'the product is not published, so it is off sale.';
    if (!isPublished) table.report.offSale(why, record.line, name);
    // WooCommerce means one of each variation by it, and not one of them all.
    const limit = cells.flag(record, 'sold_singly') ? 1 : null;
    return {
      name:
        cells.label(record, 'name', cells.cut(record, 'name', name, maxNameLength)) ?? undefined,
      imageUrl: cells.picture(record),
      description: cells.description(record, htmlWithBreaksAsText(html)),
      maxPerOrder: table.has('sold_singly') ? limit : undefined,
      maxPerProduct: cells.limit(record, 'max_per_product'),
      weightGrams: readWeight(cells, record),
      onSale: table.has('on_sale') ? isPublished : undefined,
    };
  }

  /** Each item here has a stock of its own, and giving each the whole of a shared one would oversell. */
  private shareStock(parent: CsvRecord, variations: CsvRecord[]): void {
    const { cells } = this;
    const order = (record: CsvRecord): string =>
      `${this.namesOf(record).join()} ${cells.options(record)}`;
    const sharing = variations
      .filter((each) => /^(parent)?$/.test(cells.text(each, 'stock')) && this.isPriced(each))
      .sort((a, b) => (order(a) < order(b) ? -1 : 1));
    if (sharing.length === 0) return;
    const total = cells.stockOrNone(parent) ?? 0;
    cells.note(parent, "the parent's stock was divided evenly among the variations that share it.");
    sharing.forEach((record, n) =>
      this.stockShares.set(record, Math.ceil((total - n) / sharing.length) || 0),
    );
  }

  private stockOf(record: CsvRecord): number | undefined {
    const { cells } = this;
    return (
      this.stockShares.get(record) ??
      (cells.text(record, 'stock') === 'parent'
        ? cells.defaultStock(record)
        : cells.stockOrNone(record))
    );
  }

  private isPriced(record: CsvRecord): boolean {
    return this.cells.text(record, 'price') !== '' || this.cells.text(record, 'sale_price') !== '';
  }

  /** Of `simple, downloadable, virtual`, the first. */
  private typeOf(record: CsvRecord): string {
    return this.cells.text(record, 'type').toLowerCase().split(',')[0]?.trim() || 'simple';
  }

  private namesOf(record: CsvRecord): string[] {
    const id = this.cells.text(record, 'id');
    return [this.cells.text(record, 'sku'), id && `id:${id}`].filter(Boolean);
  }

  private parentOf(record: CsvRecord): CsvRecord | undefined {
    if (this.typeOf(record) !== 'variation') return undefined;
    return this.parents.get(this.cells.text(record, 'product'));
  }
}
