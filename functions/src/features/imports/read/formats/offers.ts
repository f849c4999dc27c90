import { show } from '../../../../csv/messages.js';
import type { CsvRecord } from '../../../../csv/records.js';
import { maxNameLength } from '../../../catalogue/model.js';
import type { Field } from '../columns.js';
import { ItemCells } from '../items/cells.js';
import { htmlAsText } from '../items/html.js';
import { checkCurrency } from '../items/plain.js';
import { priceWithSale } from '../items/price.js';
import { type Draft, itemRows } from '../items/rows.js';
import { readWeight } from '../items/weight.js';
import type { Format } from '../sheet.js';
import type { ItemRow } from '../types.js';
import { everyChoice } from './choices.js';
import { OfferStock } from './offer-stock.js';
import { hasHeadings, inRanks, withCell, withoutApostrophes } from './vendor.js';
import type { Offer, Vendor } from './vendor.js';

export function vendorFormat(vendor: Vendor): Format<ItemRow> {
  const { format, required, harmless, keysOf } = vendor;
  const fields: Field[] = ['product', 'name', 'price', 'sale_price', 'stock'];
  const headings = inRanks(vendor.headings);
  return {
    kind: { name: 'items', format, fields, required, numbers: [], headings, harmless, keysOf },
    isHeader: (cells, _, below) =>
      hasHeadings(cells, vendor.knownBy) || !!vendor.isTranslated?.(cells, below),
    read(table, records) {
      const cells = new ItemCells(table);
      const reader = new OfferReader(vendor, cells);
      const drafts = new Map<CsvRecord, Draft>();
      const all = Array.from(records, (record) => withoutApostrophes(table, record));
      for (const offer of vendor.offers(cells, all)) {
        for (const draft of reader.items(offer)) drafts.set({ ...offer.record }, draft);
      }
      reader.stock.finish();
      return itemRows(table, drafts.keys(), (record) => drafts.get(record));
    },
  };
}

function withoutEntities(text: string): string {
  return text.replace(/&#?\w+;/g, (entity) => htmlAsText(entity));
}

class OfferReader {
  readonly stock: OfferStock;
  private readonly descriptions = new Map<CsvRecord, Draft['description']>();
  private readonly questions: [at: number, cell: RegExp][];

  constructor(
    private readonly vendor: Vendor,
    private readonly cells: ItemCells,
  ) {
    this.stock = new OfferStock(cells);
    this.questions = (vendor.questions ?? []).flatMap(([heading, cell]) =>
      cells.table.findColumns(heading).map((at): [number, RegExp] => [at, cell]),
    );
  }

  /** One for each choice that the row leaves open, and none if it has a fault. */
  items(offer: Offer): Draft[] {
    const { cells, vendor } = this;
    const { table } = cells;
    const { record, main } = offer;
    const problemsBefore = table.report.problemCount;
    const title = withoutEntities(offer.name ?? cells.text(main, 'name'));
    if (!title) cells.note(main, 'warning: the product has no name.');
    const choices = everyChoice(offer.options.map((values) => values.map(withoutEntities)));
    if (!choices) {
      table.report.leaveOut('a product with too many choices to list', record.line, title);
      return [];
    }
    const shownName = [title, ...(choices.length === 1 ? choices.flat() : [])].join(', ');
    const offSale = this.whyOffSale(offer);
    const units = this.stock.of(offer, { choices: choices.length, offSale });
    if (!units) return [];
    if (offSale) table.report.offSale(offSale, record.line, shownName);
    checkCurrency(cells, record);
    cells.checkCode(record, 'sku', cells.text(record, 'sku'));

    const saysOnSale = Object.keys(vendor.onSaleIf ?? {}).some((field) =>
      table.has(field as Field),
    );
    const shared: Draft = {
      price: vendor.price ? vendor.price(cells, offer) : priceWithSale(cells, record),
      ...units,
      name: cells.label(main, 'name', cells.cut(main, 'name', title, maxNameLength)) ?? undefined,
      product: cells.label(
        main,
        'product',
        cells.cut(main, 'product', withoutEntities(offer.product), maxNameLength),
      ),
      imageUrl: cells.picture(
        offer.picture === undefined ? record : withCell(table, record, 'image_url', offer.picture),
      ),
      description: this.descriptionOf(main),
      weightGrams: readWeight(cells, cells.text(record, 'weight') ? record : main),
      onSale: offSale ? false : saysOnSale || undefined,
    };
    const drafts = choices.map((choice) => {
      const own = choices.length === 1 ? cells.text(record, 'sku') : '';
      return {
        ...shared,
        sku: cells.spareLabel(record, 'sku', vendor.sku?.(cells, offer, choice) ?? own),
        variant: cells.label(record, 'variant', choice.join(' / ')),
      };
    });
    return table.report.problemCount > problemsBefore ? [] : drafts;
  }

  private whyOffSale({ record, main }: Offer): string | undefined {
    const { header, positions } = this.cells.table.layout;
    const headingAt = (at = -1): string => show(header?.cells[at]?.trim() ?? '');
    for (const row of [main, record]) {
      for (const [field, shown] of Object.entries(this.vendor.onSaleIf ?? {})) {
        const text = this.cells.text(row, field as Field);
        if (text === '' || shown.test(text)) continue;
        return `${headingAt(positions.get(field as Field))} is ${show(text)}, so the item is off sale.`;
      }
      const [at] = this.questions.find(([n, cell]) => cell.test(row.cells[n]?.trim() ?? '')) ?? [];
      if (at === undefined) continue;
      return `${headingAt(at)} asks buyers for a choice or a text that an order here cannot hold, so the item is off sale.`;
    }
    return undefined;
  }

  private descriptionOf(main: CsvRecord): Draft['description'] {
    if (!this.descriptions.has(main)) {
      const text = this.cells.text(main, 'description');
      const isHtml = /<\/[a-z][a-z\d]*>|<(p|br|img)\b[^<>]*>/i.test(text);
      const plainText = isHtml ? htmlAsText(text) : withoutEntities(text);
      this.descriptions.set(main, this.cells.description(main, plainText));
    }
    return this.descriptions.get(main);
  }
}
