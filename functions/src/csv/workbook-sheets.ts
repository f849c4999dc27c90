import { unzipSync, type UnzipFileInfo } from 'fflate';
import type { Sheet } from 'hucre';
import { readXlsx } from 'hucre/xlsx';
import { maxWorkbookCells, maxWorkbookMiB } from './limits.js';
import { saveAsCsv, showNumber } from './messages.js';
import type { CellType, CsvRecord } from './records.js';
import { readCell } from './workbook-cells.js';

export interface Worksheet {
  readonly name: string;
  /** A record's line is its row's number. */
  readonly records: CsvRecord[];
  readonly hiddenLines: number[];
}

const saveAgain = 'Save it as an Excel workbook (.xlsx) or as "CSV UTF-8", and use that file.';
const otherArchives: [part: RegExp, name: string][] = [
  [/^content\.xml$/, 'an OpenDocument file (.ods)'],
  [/\.iwa$|^Index\.zip$/, 'a Numbers document'],
  [/^xl\/workbook\.bin$/, 'a binary Excel workbook (.xlsb)'],
];

/** The visible sheets that have rows, or why there are none to be had. */
export async function readWorksheets(bytes: Uint8Array): Promise<Worksheet[] | string> {
  let sheets: Sheet[];
  try {
    const fault = faultOfParts(partsOf(bytes));
    if (fault) return fault;
    ({ sheets } = await readXlsx(bytes, {
      readStyles: true,
      sheets: ({ hidden, veryHidden }) => !hidden && !veryHidden,
    }));
  } catch {
    return `The workbook is damaged, or spans too many cells. Open it in a spreadsheet. ${saveAsCsv}`;
  }
  const extents = sheets.map(extentOf);
  const cells = extents.reduce((sum, { rows, width }) => sum + rows.length * width, 0);
  const length = extents.reduce((sum, extent) => sum + extent.length, 0);
  // A text is stored once however many cells show it, so the parts' sizes do not bound this.
  if (cells > maxWorkbookCells || length > maxWorkbookMiB * 2 ** 20) {
    return `The workbook is over the limit of ${showNumber(maxWorkbookCells)} cells or ${maxWorkbookMiB} MiB of text. ${saveAsCsv}`;
  }
  return extents.filter(({ rows }) => rows.length > 0).map(worksheetOf);
}

/** From the archive's index, with nothing unpacked. */
function partsOf(bytes: Uint8Array): UnzipFileInfo[] {
  const parts: UnzipFileInfo[] = [];
  unzipSync(bytes, { filter: (part) => parts.push(part) < 0 });
  return parts;
}

function faultOfParts(parts: UnzipFileInfo[]): string | undefined {
  const has = (pattern: RegExp): boolean => parts.some(({ name }) => pattern.test(name));
  const other = otherArchives.find(([part]) => has(part));
  if (other) return `This is ${other[1]}, which cannot be read. ${saveAgain}`;
  if (!has(/^xl\//))
    return 'This is a zip archive, and no workbook. Unpack it, and use the file inside.';
  // The reader stops at the size that a part declares, unless that is 0.
  const mostOf = ({ size, originalSize }: UnzipFileInfo): number => originalSize || size * 1_032;
  if (parts.reduce((sum, part) => sum + mostOf(part), 0) <= maxWorkbookMiB * 2 ** 20)
    return undefined;
  return `Unpacked, the workbook is over the limit of ${maxWorkbookMiB} MiB. ${saveAsCsv}`;
}

interface Extent {
  readonly sheet: Sheet;
  /** Those that hold something, from 0. A sheet has many more that are only formatted. */
  readonly rows: number[];
  readonly width: number;
  readonly length: number;
}

function extentOf(sheet: Sheet): Extent {
  const rows: number[] = [];
  let [width, length] = [0, 0];
  sheet.rows.forEach((values, row) => {
    const used = values.findLastIndex((value) => value !== null && String(value).trim() !== '') + 1;
    if (used > 0) rows.push(row);
    width = Math.max(width, used);
    for (const value of values) length += typeof value === 'string' ? value.length : 0;
  });
  return { sheet, rows, width, length };
}

function worksheetOf({ sheet, rows, width }: Extent): Worksheet {
  // No cell of a workbook has been split or padded.
  const quoted = Array<boolean>(width).fill(true);
  const byRow = new Map(
    rows.map((row) => {
      const read = quoted.map((_, at) =>
        readCell(sheet.rows[row]?.[at] ?? null, sheet.cells?.get(`${row},${at}`)),
      );
      const types: (CellType | undefined)[] = read.map(([, type]) => type);
      return [row, { line: row + 1, cells: read.map(([text]) => text), quoted, types }];
    }),
  );
  for (const { startRow, endRow, startCol } of sheet.merges ?? []) {
    for (let row = startRow + 1; row <= endRow && startCol < width; row += 1) {
      const record = byRow.get(row);
      if (!record) break;
      record.types[startCol] = 'merged';
    }
  }
  const hiddenLines = rows.filter((row) => sheet.rowDefs?.get(row)?.hidden).map((row) => row + 1);
  return { name: sheet.name, records: [...byRow.values()], hiddenLines };
}
