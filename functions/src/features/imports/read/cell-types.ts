import type { CsvRecord } from '../../../csv/records.js';
import type { Field } from './columns.js';
import type { Table } from './table.js';

const dated: Field[] = ['sale_starts', 'sale_ends', 'unsubscribed', 'cleaned'];

/** Why a workbook's row cannot be read, if a cell that feeds a field is not what it seems. */
export function cellFault({ types, line }: CsvRecord, table: Table): string | undefined {
  if (!types) return undefined;
  for (const [field, at] of [...table.layout.positions, ...table.further]) {
    if (types[at] === 'error') {
      return `The ${field} is a formula that has an error, or whose result was not saved. Correct it in a spreadsheet, and save the workbook again.`;
    }
    if (types[at] === 'merged') {
      return `The ${field} is merged with the cell above. Unmerge them, and give each row its own.`;
    }
    if (types[at] !== 'date' || dated.includes(field)) continue;
    const retype = 'format the column as text and type it again';
    if (field === 'password') return `The password has been turned into a date, so ${retype}.`;
    table.report.note(
      `warning: the ${field} is a date. If a spreadsheet made it from something like 3-4, ${retype}.`,
      line,
    );
  }
  return undefined;
}
