import { isNumeric } from '../../../csv/cells.js';
import { type CsvRecord, usedWidth } from '../../../csv/records.js';
import type { Kind } from './columns.js';
import type { Layout } from './layout.js';

/** Why a record's cells cannot be trusted to lie under their columns, if they cannot. */
export function shapeFault(
  record: CsvRecord,
  layout: Layout,
  kind: Kind,
  delimiter: string,
): string | undefined {
  if (record.fault) return record.fault;
  const width = usedWidth(record);
  if (width > layout.width) {
    return `The row has ${width} cells, but the table has ${layout.width} columns. Put any cell that holds the delimiter in quotes, since a comma can split a number such as 1,000, or remove the extra cells.`;
  }
  if (delimiter === ',' && width > kind.required.length && maySplit(record, layout, kind)) {
    return 'A comma may have split a number such as 1,000 into two cells. Put the number in quotes, or write it without the comma. If they are two values, give the file a header row and every row a cell for each column.';
  }
  const { length } = record.cells;
  const missing = kind.required.filter((field) => (layout.positions.get(field) ?? 0) >= length);
  if (missing.length === 0 || kind.format) return undefined;
  return `The row has only ${length === 1 ? '1 cell' : `${length} cells`}, which leaves no ${missing.join(', ')}. Complete or delete it, and use one delimiter throughout: commas, semicolons or tabs.`;
}

/** Whether joining a number to the next cell would also make a good row. */
function maySplit(record: CsvRecord, layout: Layout, kind: Kind): boolean {
  const { cells, quoted } = record;
  const { header } = layout;
  const hasRoom =
    !header || cells.length > layout.narrowest || usedWidth(record) > usedWidth(header);
  const numbers = kind.numbers.flatMap((field) => layout.positions.get(field) ?? []);

  return numbers.some((at) => {
    const joined = `${cells[at]?.replace(/^\D*/, '')},${cells[at + 1]?.trimEnd()}`;
    // In a row as wide as all the others under a header, only `000` is too odd to be a value.
    const pattern = hasRoom ? /^([1-9]\d{0,2},\d{3}(\.\d+)?|\d+,\d\d)$/ : /^[1-9]\d{0,2},000$/;
    if (!pattern.test(joined) || quoted?.[at] || quoted?.[at + 1]) return false;
    const lastNeeded = Math.max(...kind.required.map((field) => layout.positions.get(field) ?? 0));
    if (usedWidth(record) <= lastNeeded + 1) return false;
    return numbers.every((other) => other <= at || isNumeric(cells[other + 1] ?? ''));
  });
}
