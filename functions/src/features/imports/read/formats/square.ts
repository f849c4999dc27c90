import type { CsvRecord } from '../../../../csv/records.js';
import { wholeKey } from '../headings.js';
import type { ItemCells } from '../items/cells.js';
import { noteLocations, totalOf, unitsAt } from './locations.js';
import { vendorFormat } from './offers.js';
import { type Offer, optionHeadings, yes } from './vendor.js';

// Each row is a variation, and repeats its item's cells. Each location adds a few columns, whose
// headings end with its name.

const no = /^(0|n|no|false)$/i;

export const square = vendorFormat({
  format: 'Square',
  knownBy: ['token referencehandle squareonlineitemvisibility', 'itemname', 'variationname'],
  required: ['product', 'price'],
  headings: {
    product: 'itemname',
    name: 'customerfacingname itemname',
    ...optionHeadings(1, () => 'variationname'),
    sku: 'sku',
    description: 'description',
    price: 'price',
    sale_price: 'onlinesaleprice',
    // For choosing one location's column.
    stock: 'stock',
    weight: 'weight',
    on_sale: 'squareonlineitemvisibility visibility',
    archived: 'archived',
    sellable: 'sellable',
  },
  harmless: [
    /^(Token|Reference Handle|Permalink|GTIN|Item Type|Stockable|Contains Alcohol)$/i,
    /^(Reporting )?Categor|^(SEO|Social Media|Default|Skip Detail|Option (Name|Value)|Unit and)\b/i,
    /^(Enabled|(Current|New) Quantity|Stock Alert|Price|Modifier Set|Tax)\b|\bEnabled$/i,
  ],
  onSaleIf: { on_sale: /^(visible|public)$/i, archived: no, sellable: yes },
  questions: [[/^modifierset.*size/, yes]],
  offers,
});

function offers(cells: ItemCells, records: CsvRecord[]): Offer[] {
  const { table } = cells;
  const stockIn = table.has('stock') ? undefined : stockByLocation(cells);
  const otherPrices = table.findColumns(/^price./);
  const optionValues = table.findColumns(/^optionvalue\d$/);
  const items = Map.groupBy(records, (row) => cells.text(row, 'product'));
  return records.flatMap((record): Offer | [] => {
    const [product, price] = [cells.text(record, 'product'), cells.text(record, 'price')];
    const name = cells.text(record, 'name') || product;
    if (/^variable$/i.test(price) || (price === '' && !table.options.setStock)) {
      table.report.leaveOut('an item with no fixed price', record.line, name);
      return [];
    }
    if (otherPrices.some((at) => ![price, ''].includes(record.cells[at]?.trim() ?? ''))) {
      cells.note(record, "warning: a location has a price of its own, but the item's was taken.");
    }
    const variation = cells.text(record, 'variant');
    const isPlain = items.get(product)?.length === 1 && /^regular$/i.test(variation);
    // A variation that is made of options need not have a name.
    const values = variation ? [variation] : optionValues.map((at) => record.cells[at] ?? '');
    const options = isPlain ? [] : values.map((value) => [value.trim()]);
    return { record, main: record, product, name, options, stock: stockIn?.(record) };
  });
}

/** A new quantity is what the operator has typed, to replace the current one. */
function stockByLocation(cells: ItemCells): (record: CsvRecord) => number | null {
  const { table } = cells;
  const placeOf = (at: number): string =>
    wholeKey(table.layout.header?.cells[at] ?? '').replace(/^(enabled|(current|new)quantity)/, '');
  const byPlace = (columns: number[]): Map<string, number> =>
    new Map(columns.map((at) => [placeOf(at), at]));
  const current = byPlace(table.findColumns(/^currentquantity/, 'stock'));
  const typed = byPlace(table.findColumns(/^newquantity/, 'stock'));
  const enabled = byPlace(table.findColumns(/^enabled/));
  const places = current.size > 0 ? current : typed;
  noteLocations(cells, [...places.values()]);

  return (record) => {
    const cellAt = (at = -1): string => record.cells[at]?.trim() ?? '';
    const open = [...places.keys()].filter((place) => !no.test(cellAt(enabled.get(place))));
    if (open.length === 0 && places.size > 0) return 0;
    const counts = open.map((place) => {
      // "No" there turns the counting off.
      const isTyped = /\d/.test(cellAt(typed.get(place)));
      return unitsAt(cells, record, (isTyped ? typed : current).get(place));
    });
    return totalOf(cells, record, counts);
  };
}
