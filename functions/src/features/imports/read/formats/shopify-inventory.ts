import { show } from '../../../../csv/messages.js';
import type { CsvRecord } from '../../../../csv/records.js';
import { ItemCells } from '../items/cells.js';
import { type Draft, itemRows } from '../items/rows.js';
import { capital } from '../remedies.js';
import type { Format } from '../sheet.js';
import type { ItemRow } from '../types.js';
import { noteLocations, totalOf, unitsAt } from './locations.js';
import { hasHeadings, inRanks, optionHeadings } from './vendor.js';

// One layout has a row for each variant and location, and a column for each state of its units.
// The other has a row for each variant, and a column of available units named after each location.

const ofProducts = 'price variantprice variantsku variantinventoryqty inventoryquantity published';
const noLocation =
  /^((option\d|incoming|unavailable|committed).*|hscode|coo|binname|barcode|totals?|)$/;

export const shopifyInventory: Format<ItemRow> = {
  kind: {
    name: 'items',
    format: 'Shopify inventory',
    fields: ['product', 'stock'],
    required: ['product'],
    numbers: [],
    headings: inRanks({
      product: 'handle',
      name: 'title',
      ...optionHeadings(3, (n) => `option${n}value`),
      sku: 'sku',
      location: 'location',
      stock: 'available',
    }),
    // Nothing but the stock is taken from it.
    harmless: [/^/],
  },

  isHeader: (cells) =>
    hasHeadings(cells, ['handle', 'option1value location', 'sku location']) &&
    !hasHeadings(cells, [ofProducts]),

  read(table, records) {
    const cells = new ItemCells(table);
    if (!table.options.setStock) {
      const advice = `${capital(table.report.say('setStock'))} to give it to the shop's items.`;
      table.report.refuse(`This is Shopify's inventory, which holds only stock. ${advice}`);
      return [];
    }
    const countsIn = countReader(cells);
    const variants = Map.groupBy(records, (row) =>
      JSON.stringify([cells.text(row, 'product').toLowerCase(), cells.options(row)]).normalize(
        'NFKC',
      ),
    );
    const byFirstRow = new Map([...variants.values()].map((rows) => [rows[0] as CsvRecord, rows]));
    return itemRows(table, byFirstRow.keys(), (first): Draft | undefined => {
      const rows = byFirstRow.get(first) ?? [];
      checkLocations(cells, rows);
      const name = cells.text(first, 'name') || cells.text(first, 'product');
      const stock = totalOf(cells, first, rows.flatMap(countsIn));
      if (stock === null)
        return void table.report.leaveOut('a row with no stock', first.line, name);
      const options = cells.options(first);
      return {
        ...{ stock, name, onlyStock: true },
        product: cells.label(first, 'product'),
        variant: cells.label(first, 'variant', /^Default Title$/i.test(options) ? '' : options),
        sku: cells.spareLabel(first, 'sku', cells.text(first, 'sku').replace(/^'/, '')),
      };
    });
  },
};

function checkLocations(cells: ItemCells, rows: CsvRecord[]): void {
  for (const [place, [first, again]] of Map.groupBy(rows, (row) => cells.text(row, 'location'))) {
    if (!first || !again) continue;
    const where = place && ` at ${show(place)}`;
    cells.table.refuse(again, `Line ${first.line} has this variant${where} too. Delete one.`);
  }
  if (rows.length === 1) return;
  cells.note(
    rows[0] as CsvRecord,
    'warning: the stock is the sum of several locations. To sell from one, export only that.',
  );
}

/** Units on hand include those that Shopify's own orders have taken, which must not sell again. */
function countReader(cells: ItemCells): (row: CsvRecord) => (number | null)[] {
  const { table } = cells;
  const available = table.layout.positions.get('stock');
  const isMapped = !!table.options.map?.stock;
  if (isMapped) return (row) => [unitsAt(cells, row, available)];
  const [typed] = table.findColumns(/^onhandnew$/, 'stock');
  const [onHand] = table.findColumns(/^onhand(current)?$/);
  if ((available ?? typed ?? onHand) === undefined) {
    const locations = table.findColumns({ test: (heading) => !noLocation.test(heading) }, 'stock');
    noteLocations(cells, locations);
    return (row) => locations.map((at) => unitsAt(cells, row, at));
  }
  const taken = table.findColumns(/^(committed|unavailable)/);
  return (row) => {
    const units = (at?: number): number | null => unitsAt(cells, row, at);
    const lessTaken = (count: number | null): number | null =>
      count === null ? null : taken.reduce((left, at) => left - (units(at) ?? 0), count);
    const [corrected, free, worked] = [
      lessTaken(units(typed)),
      units(available),
      lessTaken(units(onHand)),
    ];
    if (corrected === null && free !== null && (worked ?? free) !== free && taken.length === 2) {
      cells.note(row, 'warning: "On hand" does not agree with "Available", which was taken.');
    }
    return [corrected ?? free ?? worked];
  };
}
