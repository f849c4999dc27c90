import { show } from '../../../../csv/messages.js';
import type { CsvRecord } from '../../../../csv/records.js';
import type { Table } from '../table.js';
import type { ItemRow } from '../types.js';

const totalsLabel = /^((grand |sub)?totals?|合计|总计):?$/i;

export type Draft = Partial<Omit<ItemRow, 'line'>>;

export const noCount: Draft = { stock: 0, isUncounted: true };

/** The items of the records that have no fault. `draft` gives nothing for one that it skips. */
export function itemRows(
  table: Table,
  records: Iterable<CsvRecord>,
  draft: (record: CsvRecord) => Draft | Draft[] | undefined,
): ItemRow[] {
  const rows: ItemRow[] = [];
  for (const record of records) {
    const problemsBefore = table.report.problemCount;
    const drafts = [draft(record) ?? []].flat();
    if (table.report.problemCount > problemsBefore) continue;
    for (const fields of drafts) {
      const given = Object.entries(fields).filter(([, value]) => value !== undefined);
      rows.push({ line: record.line, ...Object.fromEntries(given) } as ItemRow);
    }
    if (drafts.some(({ price, onSale }) => price === 0 && onSale !== false)) {
      table.report.note('warning: the price is 0, so buyers get the item for free.', record.line);
    }
  }
  checkDistinct(table, rows);
  return rows;
}

/** A later import must be able to tell each row from every other, in whatever order they come. */
function checkDistinct({ report }: Table, rows: ItemRow[]): void {
  const lines = new Map<string, number>();
  for (const { line, sku, product, variant, name } of rows.filter(({ id }) => id === undefined)) {
    const group = product ?? (sku ? null : name?.normalize());
    const key = JSON.stringify([sku, group, variant]);
    const first = lines.get(key);
    if (!sku && !group) {
      report.refuse('The row has no id, SKU or name to be known by. Give it one.', line);
    } else if (
      (sku ? [sku] : [product, name]).every((label) => !label || totalsLabel.test(label))
    ) {
      report.refuse(
        'This looks like a row of totals. Delete it or, if it is an item, give it a SKU of another name.',
        line,
      );
    } else if (first === undefined) lines.set(key, line);
    else {
      const what = sku
        ? `SKU ${show(sku)}`
        : `item ${show([group, variant].filter(Boolean).join(', '))}`;
      report.refuse(
        `Duplicate ${what}: line ${first} has it too. Give each row a SKU of its own, or delete one. If a column tells them apart, ${report.say('map', 'variant')}.`,
        line,
      );
    }
  }
  for (const [sku, sharing] of Map.groupBy(rows, (row) => row.sku)) {
    for (const { line } of sku && sharing.length > 1 ? sharing : []) {
      report.note(
        'another row has the same SKU. Each is an item of its own, known by its id or by its product and variant.',
        line,
      );
    }
  }
}
