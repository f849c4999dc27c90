import { show } from '../../../../csv/messages.js';
import type { CsvRecord } from '../../../../csv/records.js';
import { maxNameLength } from '../../../catalogue/model.js';
import type { Field } from '../columns.js';
import { type ItemCells, rounded } from '../items/cells.js';
import { htmlAsText, htmlWithBreaksAsText } from '../items/html.js';
import { priceOf } from '../items/price.js';
import { type Draft, noCount } from '../items/rows.js';
import { readWeight } from '../items/weight.js';
import { readNumber } from '../numbers.js';
import { Choices, type Offer } from './woocommerce-choices.js';
import { checkColumns } from './woocommerce-doubts.js';

// A "simple" row is an item. So is a "variation", which takes what it lacks from the "variable" row
// that it names as its parent, wherever in the file that is.

const notItems = new Map([
  ['grouped', 'a group of other products'],
  ['external', 'a product that is sold on another site'],
]);

export class Products {
  /** By `id:12` and by SKU, the two ways that a variation names one. */
  private readonly parents = new Map<string, CsvRecord>();
  private readonly shared = new Map<CsvRecord, Draft>();
  private readonly stockShares = new Map<CsvRecord, number>();
  private readonly offers = new Map<CsvRecord, Offer[]>();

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
    const choices = new Choices(cells.table);
    const all = records.filter((each) => this.typeOf(each) === 'variation');
    for (const [parent, variations] of Map.groupBy(all, (each) => this.parentOf(each))) {
      const sold = variations.filter((each) => this.isPriced(each));
      for (const [record, offers] of choices.offersOf(sold, parent))
        this.offers.set(record, offers);
      if (!parent) continue;
      this.shared.set(parent, this.describe(parent));
      if (cells.text(parent, 'stock') !== '') this.shareStock(parent, variations);
    }
    checkColumns(
      cells.table,
      all[0]?.cells.findIndex((cell) => this.parents.has(cell.trim())) ?? -1,
    );
  }

  item(record: CsvRecord): Draft | Draft[] | undefined {
    const { cells } = this;
    const { report } = cells.table;
    const [type, name] = [this.typeOf(record), cells.text(record, 'name')];
    if (type === 'variable' && !this.shared.has(record))
      return void report.leaveOut('a parent with no variation in the file', record.line, name);
    if (type === 'variable')
      return void report.skip('a parent, whose variations are the items', record.line);
    const reason = /^(simple|variation)$/.test(type)
      ? !this.isPriced(record) && 'a product with no price, which WooCommerce does not sell'
      : (notItems.get(type) ?? 'a type of product that is neither simple nor a variation');
    if (reason) return void report.leaveOut(reason, record.line, name);

    if (this.holdsOnlyStock) return this.count(record, name);
    const offers = this.offers.get(record) ?? [{ variant: '' }];
    const [offer] = offers;
    if (offer && !offer.isAny) {
      const id = cells.text(record, 'id') === '' ? undefined : cells.table.id(record);
      const variant = offer.variant || (type === 'variation' ? this.ownName(record) : '');
      if (type === 'variation' && !variant && this.parentOf(record)) {
        cells.note(
          record,
          'warning: the file does not say which size or choice this variation is. Export it again with its attributes.',
        );
      }
      const label = id === undefined ? 'label' : 'spareLabel';
      const draft = { id, ...this.draft(record, label), stock: this.stockOf(record) };
      return {
        ...draft,
        variant: cells[label](record, 'variant', variant),
        position: offer.position,
      };
    }
    if (!offer) {
      return void report.leaveOut(
        'a variation for any size, since the file gives no stock by size',
        record.line,
        name,
      );
    }
    cells.note(
      record,
      'warning: the variation is for any size, and the file gives no stock by size. Each size is an item, and a new one has a stock of 0, to be restocked in the console.',
    );
    const draft = this.draft(record, 'spareLabel');
    return offers.map(({ variant, position }) => ({
      ...draft,
      ...noCount,
      variant: cells.label(record, 'variant', variant),
      position,
    }));
  }

  private get holdsOnlyStock(): boolean {
    const { table } = this.cells;
    return !!table.options.setStock && !table.has('price') && !table.has('sale_price');
  }

  /** An export of a few columns says too little to change anything else about an item. */
  private count(record: CsvRecord, name: string): Draft | undefined {
    const { cells } = this;
    const isCounted =
      this.stockShares.has(record) ||
      !/^(parent)?$/.test(cells.text(record, 'stock')) ||
      cells.flag(record, 'in_stock') === false ||
      cells.table.options.defaultStock !== undefined;
    if (!isCounted)
      return void cells.table.report.leaveOut('a row with no stock', record.line, name);
    const known =
      cells.text(record, 'id') === ''
        ? { sku: cells.label(record, 'sku') }
        : { id: cells.table.id(record) };
    return { ...known, name, stock: this.stockOf(record), onlyStock: true };
  }

  /** In an export without attributes, only the "S" of "Tee - S" tells a variation from the rest. */
  private ownName(record: CsvRecord): string {
    const name = this.cells.text(record, 'name');
    const above = this.cells.text(this.parentOf(record), 'name');
    if (above === '') return '';
    return name.startsWith(above) ? name.slice(above.length).replace(/^[\s–-]+/, '') : name;
  }

  private draft(record: CsvRecord, label: 'label' | 'spareLabel'): Draft {
    const { cells } = this;
    const own = this.describe(record);
    const parent = this.parentOf(record);
    const above = parent && this.shared.get(parent);
    const isVariation = this.typeOf(record) === 'variation';
    if (isVariation && !parent) cells.note(record, "the variation's parent is not in the file.");
    const names = parent ? this.namesOf(parent) : [];
    const key =
      names.find((name) => name.length <= maxNameLength && !rounded.test(name)) ??
      cells.text(record, 'product');
    return {
      price: priceOf(cells, record),
      name: above?.name ?? own.name,
      sku: cells[label](record, 'sku'),
      product: cells[label](record, 'product', isVariation ? key : ''),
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
    const isHidden = text('status').toLowerCase() === 'hidden';
    const why = `the product is ${isPublished ? 'hidden' : 'not published'}, so it is off sale.`;
    if (!isPublished || isHidden) table.report.offSale(why, record.line, name);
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
      onSale: table.has('on_sale') || table.has('status') ? isPublished && !isHidden : undefined,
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
    const prices = this.cells.text(record, 'price') + this.cells.text(record, 'sale_price');
    return prices !== '' || this.holdsOnlyStock;
  }

  /** Of `simple, downloadable, virtual`, the first. */
  private typeOf(record: CsvRecord): string {
    const types = this.cells.text(record, 'type').normalize('NFKC').toLowerCase();
    return types.split(/[,.]/)[0]?.trim() || 'simple';
  }

  private namesOf(record: CsvRecord): string[] {
    // A spreadsheet may have written 20 as 20.00, and left id:20 alone.
    const text = this.cells.text(record, 'id');
    const number = readNumber(text, Number.MAX_SAFE_INTEGER, this.cells.table.options.thousands);
    const id = typeof number === 'number' ? String(number) : text;
    return [this.cells.text(record, 'sku'), id && `id:${id}`].filter(Boolean);
  }

  private parentOf(record: CsvRecord): CsvRecord | undefined {
    if (this.typeOf(record) !== 'variation') return undefined;
    return this.parents.get(this.cells.text(record, 'product'));
  }
}
