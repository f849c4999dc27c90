import { setImmediate as nextTurn } from 'node:timers/promises';
import { decode } from '../../../csv/decode.js';
import { gridOfText, type Grid } from '../../../csv/grid.js';
import { lineEnd } from '../../../csv/lines.js';
import { Refusal, show, showNumber } from '../../../csv/messages.js';
import { Notes } from '../../../csv/notes.js';
import { repeats, usedWidth, type CsvRecord } from '../../../csv/records.js';
import { gridOfWorkbook, isArchive } from '../../../csv/workbook.js';
import { exportAgain, faultOfCell, roundedAmong, saysCancelled, trackingFields } from './cells.js';
import { unguarded, yesOrNo, type TrackingField } from './cells.js';
import { countHeadings, findColumns, namesAnOrder, type Columns, type Layout } from './columns.js';

const maxRows = 500_000;
/** The instance is serving buyers meanwhile. */
const rowsPerTurn = 100;

export interface Problem {
  readonly line?: number;
  readonly message: string;
}

export type RowTracking = Partial<Record<TrackingField, string>>;

export interface TrackingRow {
  readonly line: number;
  /** Its order's id or number, or both. */
  readonly orders: [string, ...string[]];
  /** Without any cell that is at fault. */
  readonly tracking: RowTracking;
  readonly isBad: boolean;
}

export interface TrackingFile {
  readonly rows: TrackingRow[];
  readonly problems: Problem[];
  readonly notes: Notes;
}

interface Opened extends Grid {
  readonly endsMidLine?: boolean;
  /** Its encoding could not be told, which matters only if a cell that we read is beyond ASCII. */
  readonly isUnsure?: boolean;
}

interface Table extends Layout, Opened {
  /** The most cells in a sound row, blank ones included. */
  readonly maxCells: number;
}

function openText(bytes: Buffer): Opened | Refusal {
  const guessed = decode(bytes, undefined);
  const decoded = guessed instanceof Refusal ? decode(bytes, 'latin1') : guessed;
  if (decoded instanceof Refusal) return decoded;
  const grid = gridOfText(decoded, countHeadings);
  if (grid instanceof Refusal) return grid;
  const endsMidLine = !lineEnd.test(decoded.text.slice(-1));
  return { ...grid, endsMidLine, isUnsure: guessed instanceof Refusal };
}

async function openTable(bytes: Buffer): Promise<Table | Refusal> {
  const grid = isArchive(bytes) ? await gridOfWorkbook(bytes, countHeadings) : openText(bytes);
  if (grid instanceof Refusal) return grid;
  const { sample } = grid;
  const found = sample.length > 0 ? findColumns(sample) : new Refusal('The file is empty.');
  if (found instanceof Refusal) return found;
  // Some programs end every row with one more delimiter than the header has.
  const lengths = sample
    .filter(({ line }) => line > found.header.line)
    .map(({ cells }) => cells.length);
  const maxCells = Math.max(found.header.cells.length, lengths[1] ? Math.min(...lengths) : 0);
  return { ...grid, ...found, maxCells };
}

/** Why its cells cannot be trusted to lie under their headings. One buyer would get another's parcel. */
function faultOfShape(
  record: CsvRecord,
  { header, maxCells, delimiter }: Table,
): string | undefined {
  const { fault, cells } = record;
  if (fault) return fault;
  const [width, most] = [usedWidth(record), header.cells.length];
  if (width > most || cells.length > maxCells) {
    return `The row has ${cells.length} cells, but the header has ${most}. Put any cell that holds the delimiter in quotes.`;
  }
  const holdsRows = (cell: string): boolean => {
    const parts = delimiter && lineEnd.test(cell) ? cell.split(delimiter) : [];
    return parts.length >= most && parts.flatMap((part) => part.split(lineEnd)).some(namesAnOrder);
  };
  if (cells.some(holdsRows)) {
    return 'A quote that opens here swallows the rows below it. Close it, or remove it.';
  }
  return undefined;
}

function readRow(
  record: CsvRecord,
  table: Table,
  { rows, problems, notes }: TrackingFile,
): unknown {
  const { line, cells } = record;
  const cell = (field: keyof Columns): string => unguarded(cells[table.columns[field] ?? -1] ?? '');
  const misshapen = faultOfShape(record, table);
  if (misshapen) return problems.push({ line, message: misshapen });
  const [flags = [], statuses = []] = [table.voidFlags, table.statuses].map((positions) =>
    positions.map((at) => unguarded(cells[at] ?? '')),
  );
  const unclear = flags.find((text) => yesOrNo(text) === undefined);
  if (unclear) {
    const message = `${show(unclear)} does not say whether the label was voided. Write yes or no.`;
    return problems.push({ line, message });
  }
  if (flags.some(yesOrNo) || statuses.some(saysCancelled)) {
    return notes.skip('a label that was cancelled', line);
  }

  const tracking: RowTracking = {};
  const before = problems.length;
  for (const column of Object.keys(trackingFields) as TrackingField[]) {
    const text = cell(column);
    if (/^(|-|n\/a|null|none)$/i.test(text)) continue;
    // A column called only "Tracking" may hold either.
    const field = column === 'reference' && /^https?:/i.test(text) ? 'trackingUrl' : column;
    const message =
      table.isUnsure && /[^ -~]/.test(text)
        ? `The ${trackingFields[field].name} cannot be read, since the file's encoding is unclear. Save it as "CSV UTF-8".`
        : faultOfCell(field, text);
    if (message) problems.push({ line, message });
    else tracking[field] = text;
  }
  const [order, ...others] = [cell('orderId'), cell('order')].filter(Boolean);
  if (order)
    return rows.push({
      line,
      orders: [order, ...others],
      tracking,
      isBad: problems.length > before,
    });
  if (!tracking.reference && !tracking.trackingUrl)
    return notes.skip('a row with no order and no tracking', line);
  return problems.push({
    line,
    message: 'The row names no order. Fill that in, or delete the row.',
  });
}

function describe({ header, columns }: Table): string {
  const { orderId, order, reference, carrier, trackingUrl } = columns;
  const read = {
    order: orderId ?? order,
    'tracking number': reference,
    carrier,
    link: trackingUrl,
  };
  const sources = Object.entries(read).flatMap(([name, at]) =>
    at === undefined ? [] : `the ${name} is read from ${show(header.cells[at]?.trim() ?? '')}`,
  );
  return `${sources.join(', ')}.`;
}

/** All that can be told of a file without the shop. Bad input is never thrown. */
export async function readTrackingFile(bytes: Buffer): Promise<TrackingFile> {
  const file: TrackingFile = { rows: [], problems: [], notes: new Notes() };
  const refused = (problem: Problem): TrackingFile => ({ ...file, rows: [], problems: [problem] });
  const table = await openTable(bytes);
  if (table instanceof Refusal) return refused({ ...table });
  const { header, records } = table;
  file.notes.note(describe(table), header.line);
  for (const { text, line } of table.notes) file.notes.note(text, line);

  let count = 0;
  let firstShort: CsvRecord | undefined;
  let last: CsvRecord | undefined;
  for (const record of records) {
    if (++count > maxRows)
      return refused({ message: `The file is over ${showNumber(maxRows)} rows. Split it.` });
    if (count % rowsPerTurn === 0) await nextTurn();
    const { line, cells } = (last = record);
    if (line > header.line && cells.length < header.cells.length) firstShort ??= record;
    if (line > header.line && !repeats(record, header)) readRow(record, table, file);
    else if (line < header.line && usedWidth(record) > 1 && cells.some(namesAnOrder)) {
      file.problems.push({
        line,
        message: `This row is above the header on line ${header.line}. Move the header to the top.`,
      });
    }
  }
  // A file that was typed by hand may leave cells off, but seldom only from its last row.
  if (table.endsMidLine && last && last === firstShort && file.rows.length > 1 && !last.fault) {
    const message = 'The file ends in the middle of this row. Export it again, or finish the row.';
    file.problems.push({ line: last.line, message });
  }
  const rounded = roundedAmong(file.rows.flatMap(({ tracking }) => tracking.reference ?? []));
  for (const {
    line,
    tracking: { reference = '' },
  } of file.rows) {
    if (!rounded.has(reference)) continue;
    const message = `The tracking number ${show(reference)} ends in zeros, as one does that a spreadsheet has rounded. ${exportAgain}`;
    file.problems.push({ line, message });
  }
  return file;
}
