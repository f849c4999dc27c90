import { isNumeric } from '../../../csv/cells.js';
import { Refusal } from '../../../csv/messages.js';
import { type CsvRecord, usedWidth } from '../../../csv/records.js';
import { type Field, type FieldMap, type Kind } from './columns.js';
import { type Columns, columnsByHeading } from './header.js';
import { matchHeadings, missingFields } from './headings.js';
import type { ReadOptions } from './types.js';
import { sayFor, type Say } from './remedies.js';

export interface Layout extends Columns {
  header?: CsvRecord;
  /** The lines above the table. */
  titleLines: number[];
  /** The fewest cells that a row near the top has. */
  narrowest: number;
}

const noRows = new Refusal('The file has no rows. Add at least one, or name another file.');

export function findLayout(
  sample: CsvRecord[],
  header: CsvRecord | undefined,
  kind: Kind,
  options: ReadOptions,
): Layout | Refusal {
  const say = sayFor(options.via);
  const start = header ? sample.indexOf(header) + 1 : sample.findIndex((row) => !isTitle(row));
  if (start < 0 && sample.length > 0) {
    return new Refusal(
      `No line is a row of ${kind.required.join(', ')}. Separate the cells with commas, semicolons or tabs.`,
      sample[0]?.line,
    );
  }
  const rows = sample.slice(start);
  if (rows.length === 0) return noRows;
  if (!header && Object.keys(options.map ?? {}).length > 0) {
    const option = say('option', 'columns', '--map');
    return new Refusal(`${option} names columns by heading, but the file has no header. Add one.`);
  }

  const above = sample.slice(0, header ? start - 1 : start);
  const stray = above.find((record) => header && isRow(record, kind));
  if (stray) {
    return new Refusal(
      `This row is above the header on line ${header?.line}. Move the header to the top.`,
      stray.line,
    );
  }
  const columns = header
    ? columnsByHeading(header, rows, kind, options)
    : columnsByOrder(rows, kind, say);
  if (columns instanceof Refusal) return columns;
  const narrowest = Math.min(...rows.map((row) => row.cells.length));
  return { ...columns, header, titleLines: above.map((record) => record.line), narrowest };
}

export function findHeader(sample: CsvRecord[], kind: Kind, map?: FieldMap): CsvRecord | undefined {
  const known = ({ cells }: CsvRecord): Map<Field, number[]> => matchHeadings(cells, kind, { map });
  // `x,user,password,5` is a bad row and no header, so a partial header holds no number.
  const isWords = ({ cells, fault }: CsvRecord): boolean =>
    !fault && !cells.some(isNumeric) && !isAddress(cells);
  const firstRow = sample.findIndex((record) => isRow(record, kind));
  const top = sample.slice(0, firstRow < 0 ? undefined : firstRow).filter(isWords);
  const first = sample.find((record) => !isTitle(record));
  return (
    sample.find((record) => missingFields(known(record), kind).length === 0) ??
    top.find((record) => known(record).size >= 2) ??
    top.find((record) => record === first && !/^\s*\d+\s/.test(record.cells[0] ?? ''))
  );
}

/** A row of a bare list of e-mail addresses. */
export function isAddress([first = '', ...rest]: string[]): boolean {
  return (
    /^([^<>@]*<[^\s@]+@[^\s@]+>|[^\s@,;|]+@[^\s@,;|]+)$/.test(first.trim()) && !rest.join('').trim()
  );
}

function isRow({ cells }: CsvRecord, kind: Kind): boolean {
  return cells.filter(isNumeric).length >= (kind.name === 'users' ? 2 : 3) && cells.length >= 3;
}

/** With no header to vouch for it, only plain prose is a title. Anything else may be a bad row. */
function isTitle(record: CsvRecord): boolean {
  const [first = '', ...rest] = record.cells.slice(0, usedWidth(record));
  if (/^\s*#(?!\d)/.test(first) && !rest.some(isNumeric)) return true;
  if (isAddress(record.cells)) return false;
  if (rest.length > 1 || rest.some((cell) => isNumeric(cell) || !/^ /.test(cell))) return false;
  if (isNumeric(first) || /^\s*\d+\s*[,;\t|]|[,;\t|].*[,;\t|]/.test(first)) return false;
  return !/^\s*\d+\s.*\s\d+\s*$/.test(first);
}

function columnsByOrder(rows: CsvRecord[], kind: Kind, say: Say): Columns | Refusal {
  // A table need not start in a sheet's first column.
  const margin = Math.min(...rows.map(({ cells }) => cells.findIndex((cell) => cell.trim())));
  const offset = rows.every((row) => usedWidth(row) - margin >= kind.required.length) ? margin : 0;
  const numbered = rows.filter(({ cells }) => isNumeric(cells[offset + 3] ?? ''));
  if (kind.name === 'items' && numbered.length > rows.length / 2) {
    return new Refusal(
      `The fourth column holds numbers where names belong. If this is the users file, ${say('swapped')}. If a comma has split a number such as 1,000, quote it or drop the comma. Otherwise add a header row that names the columns.`,
      rows[0]?.line,
    );
  }
  // Extra columns count only if most rows have them. A lone long row has a split cell.
  const known = offset + kind.fields.length;
  const widths = rows.map((row) => row.cells.length).sort((a, b) => a - b);
  const width = Math.max(known, widths[Math.floor((widths.length - 1) / 2)] ?? 0);
  const filled = Math.min(width, Math.max(...rows.map(usedWidth)));
  const fields = kind.fields.map((field, at): [Field, number] => [field, offset + at]);
  const ignoredColumns = Array.from(
    { length: filled - known },
    (_, at) => `column ${known + at + 1}`,
  );
  return { positions: new Map(fields), ignoredColumns, width };
}
