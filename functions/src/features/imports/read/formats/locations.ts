import { Refusal, show } from '../../../../csv/messages.js';
import type { CsvRecord } from '../../../../csv/records.js';
import { maxStock } from '../../../catalogue/model.js';
import type { ItemCells } from '../items/cells.js';
import { readNumber } from '../numbers.js';

/** A count of units in any column, which may be below zero. Null if the cell is blank. */
export function unitsAt({ table }: ItemCells, record: CsvRecord, at = -1): number | null {
  const text = record.cells[at]?.trim().replace(/^'/, '') ?? '';
  if (text === '') return null;
  if (/^not stocked$/i.test(text)) return 0;
  const digits = text.replace(/^[-−]/, '');
  const units = readNumber(digits, maxStock, table.options.thousands, undefined, table.report.say);
  if (!(units instanceof Refusal)) return digits === text ? units : -units;
  const heading = show(table.layout.header?.cells[at]?.trim() ?? '');
  const advice = `If that column holds no stock, ${table.report.say('ignore', heading)}.`;
  table.refuse(record, `The stock ${show(text)} under ${heading} ${units.message} ${advice}`);
  return 0;
}

/** A location below zero owes units, which the others must make up. Null if none has a count. */
export function totalOf(
  cells: ItemCells,
  record: CsvRecord,
  counts: readonly (number | null)[],
): number | null {
  const given = counts.filter((units) => units !== null);
  if (given.length === 0) return null;
  const total = given.reduce((sum, units) => sum + units, 0);
  if (total < 0) cells.note(record, 'a stock below zero became 0.');
  if (total > maxStock) cells.table.refuse(record, 'The stocks add up to more than an item holds.');
  return Math.max(0, total);
}

/** For a file with a column of stock for each location. */
export function noteLocations(cells: ItemCells, columns: readonly number[]): void {
  const { layout, report } = cells.table;
  if (columns.length < 2 || !layout.header) return;
  const names = columns.map((at) => show(layout.header?.cells[at]?.trim() ?? ''));
  cells.note(
    layout.header,
    `warning: the stock is the sum of ${names.join(' and ')}. To leave one out, ${report.say('ignore', 'HEADING')}.`,
  );
}
