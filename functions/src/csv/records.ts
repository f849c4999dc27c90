import { CsvError, parse } from 'csv-parse/sync';
import { maxLinesInRow } from './limits.js';
import { lineEnd, lineEnds, type Lines } from './lines.js';
import { isNumeric } from './cells.js';

/** What a workbook says of a cell that is not text. A `merged` one lies under the cell above. */
export type CellType = 'number' | 'date' | 'error' | 'merged';

export interface CsvRecord {
  line: number;
  /** With their spaces, which only the reader of a column can judge. */
  cells: string[];
  quoted?: boolean[];
  types?: (CellType | undefined)[];
  /** Set when the quotes are broken. `cells` is then only good for telling a title from a row. */
  fault?: string;
}

const maxReach = 200;
const quoteAdvice =
  'Close the quote or, if it is part of the value, put the whole cell in quotes and double the quotes inside it.';
const unclosed = `A cell opens a quote that is not closed at the end of the cell. ${quoteAdvice}`;

/** The number of cells, not counting blank ones at the end. */
export function usedWidth({ cells }: CsvRecord): number {
  return cells.findLastIndex((cell) => cell.trim() !== '') + 1;
}

/** Every record that is not blank. A broken quote costs its own line only. */
export function* readRecords(lines: Lines, delimiter: string, first: number): Generator<CsvRecord> {
  let line = first;
  let parsed: string[][] = [];
  // A broken quote wastes what was parsed beyond it, so the reach shrinks after one and regrows.
  let reach = 1;
  while (line <= lines.count) {
    const text = lines.at(line);
    let record: CsvRecord = { line, cells: text.split(delimiter) };
    let height = 1;
    if (text.includes('"')) {
      if (parsed.length === 0) {
        reach = Math.min(reach * 2, maxReach);
        parsed = parseAhead(lines, line, reach, delimiter);
      }
      const values = parsed.at(-1) ?? [];
      for (const value of values) height += value.split(lineEnd).length - 1;
      const source = height === 1 ? text : lines.span(line, height);
      const restored = restoreSpaces(source, values, delimiter);
      if (restored && !swallowsRows(source, values.length, delimiter)) {
        record = { line, ...restored };
      } else {
        record.fault = restored
          ? `A quote that opens here is not closed until line ${line + height - 1}, and swallows the rows between. ${quoteAdvice}`
          : unclosed;
        if (height > 1) [parsed, reach] = [[], 1];
        height = 1;
      }
    }
    parsed.pop();
    line += height;
    if (usedWidth(record) > 0) yield record;
  }
}

/** The records up to the first that cannot be parsed, last first. */
function parseAhead(lines: Lines, line: number, reach: number, delimiter: string): string[][] {
  const records: string[][] = [];
  try {
    parse(lines.span(line, reach), {
      delimiter,
      record_delimiter: lineEnds,
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
      on_record: (record: string[]) => void records.push(record),
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const isCutShort = records.length === 0 && error.code === 'CSV_QUOTE_NOT_CLOSED';
    if (isCutShort && reach < maxLinesInRow && line + reach <= lines.count) {
      return parseAhead(lines, line, Math.min(reach * 4, maxLinesInRow), delimiter);
    }
  }
  return records.reverse();
}

/**
 * The parser must trim to see a quote behind a space, and must be lax to allow `27" screen`.
 * Laying its values back over the source recovers the spaces, and catches what it let through.
 */
function restoreSpaces(
  source: string,
  values: string[],
  delimiter: string,
): Pick<CsvRecord, 'cells' | 'quoted'> | undefined {
  const cells: string[] = [];
  const quoted: boolean[] = [];
  const endOfCell = (from: number): number => {
    const end = source.indexOf(delimiter, from);
    return end < 0 ? source.length : end;
  };
  let at = 0;
  for (const value of values) {
    let end = endOfCell(at);
    const bare = source.slice(at, end);
    const isQuoted = bare.trimStart().startsWith('"');
    if (isQuoted) {
      const written = `"${value.replaceAll('"', '""')}"`;
      const start = at + bare.indexOf('"');
      if (!source.startsWith(written, start)) return undefined;
      end = endOfCell(start + written.length);
      if (source.slice(start + written.length, end).trim() !== '') return undefined;
    }
    cells.push(isQuoted ? value : bare.replace(lineEnd, ''));
    quoted.push(isQuoted);
    at = end + 1;
  }
  return at > source.length ? { cells, quoted } : undefined;
}

/** Two stray quotes make valid CSV of several rows. The lines are still whole rows one by one. */
function swallowsRows(source: string, width: number, delimiter: string): boolean {
  const lines = source.trimEnd().split(lineEnd);
  const isRow = (line = ''): boolean => {
    const cells = line.replace(/["\p{Sc}]/gu, '').split(delimiter);
    return cells.length >= width && cells.filter(isNumeric).length >= 2;
  };
  return lines.length > 1 && isRow(lines[0]) && lines.slice(1).some(isRow);
}

/** Files that were joined have their header more than once. */
export function repeats({ cells }: CsvRecord, header: CsvRecord | undefined): boolean {
  return header?.cells.every((cell, at) => cell.trim() === cells[at]?.trim()) ?? false;
}
