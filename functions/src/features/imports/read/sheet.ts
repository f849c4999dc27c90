import { decode } from '../../../csv/decode.js';
import { type Grid, gridOfText } from '../../../csv/grid.js';
import { printable, Refusal, show } from '../../../csv/messages.js';
import { type CsvRecord, repeats } from '../../../csv/records.js';
import { gridOfWorkbook, isArchive } from '../../../csv/workbook.js';
import { cellFault } from './cell-types.js';
import type { FieldMap, Kind } from './columns.js';
import { findNamed, matchHeadings } from './headings.js';
import { findHeader, findLayout, type Layout } from './layout.js';
import { thousandsMarks } from './numbers.js';
import { Report } from './report.js';
import { shapeFault } from './shape.js';
import { Survey } from './survey.js';
import { Table } from './table.js';
import type { GivenFile, ReadOptions, Sheet } from './types.js';

/** One way that a file may be laid out, and how its rows are read. */
export interface Format<Row> {
  readonly kind: Kind;
  /** Whether these cells are its header. A format without this takes any file. */
  readonly isHeader?: (cells: string[], map: FieldMap, below: () => CsvRecord[]) => boolean;
  readonly read: (table: Table, records: Iterable<CsvRecord>) => Row[];
}

type Formats<Row> = [usual: Format<Row>, ...others: Format<Row>[]];

export async function readSheet<Row>(
  { name: file, bytes: given }: GivenFile,
  formats: Formats<Row>,
  options: ReadOptions,
): Promise<Sheet<Row>> {
  const report = new Report(file, options.via);
  const bytes = checkOptions(options) ?? given;
  const grid = bytes instanceof Refusal ? bytes : await openGrid(bytes, formats, options, report);
  const result = grid instanceof Refusal ? grid : readRows(grid, formats, options, report);
  if (result instanceof Refusal) report.refuse(result.message, result.line);
  return {
    file,
    via: options.via,
    rows: result instanceof Refusal ? [] : result,
    understood: { ...report.understood, skipped: report.listSkipped(), notes: report.listNotes() },
    asides: report.asides,
    problems: report.problems,
    problemCount: report.problemCount,
  };
}

function checkOptions({ thousands }: ReadOptions): Refusal | undefined {
  if (thousands === undefined || thousandsMarks.includes(thousands)) return undefined;
  return new Refusal(
    `${show(thousands)} is not a thousands mark. Use a comma, a dot, a space or an apostrophe.`,
  );
}

async function openGrid(
  bytes: Buffer,
  formats: Format<unknown>[],
  { map, encoding }: ReadOptions,
  report: Report,
): Promise<Grid | Refusal> {
  const countHeadings = (cells: string[]): number =>
    Math.max(...formats.map(({ kind }) => matchHeadings(cells, kind, { map }).size));
  if (isArchive(bytes)) return gridOfWorkbook(bytes, countHeadings);
  const decoded = decode(bytes, encoding, report.say('nameEncoding'));
  return decoded instanceof Refusal ? decoded : gridOfText(decoded, countHeadings);
}

function readRows<Row>(
  grid: Grid,
  formats: Formats<Row>,
  options: ReadOptions,
  report: Report,
): Row[] | Refusal {
  const { encoding, delimiter, sample } = grid;
  const { map = {} } = options;
  Object.assign(report.understood, { encoding, delimiter });
  for (const { text, line } of grid.notes) report.note(text, line);
  // Without its ids or its passwords, a file of users is a list of addresses.
  const ignored = formats[0].kind.name === 'users' ? (options.ignore ?? []) : [];
  const heeded = (cells: string[]): string[] => {
    const places = ignored.flatMap((name) => findNamed(cells, name));
    return cells.map((cell, at) => (places.includes(at) ? '' : cell));
  };
  const { kind, read } =
    formats.find(({ isHeader }) =>
      sample.some(({ cells }, n) => isHeader?.(heeded(cells), map, () => sample.slice(n + 1))),
    ) ?? formats[0];
  const header = findHeader(sample, kind, map);
  const layout = checkMap(kind, map, report) ?? findLayout(sample, header, kind, options);
  Object.assign(report.understood, {
    headerLine: header?.line ?? null,
    format: kind.format ?? null,
    mappable: Object.keys(kind.headings),
  });
  const survey = header && new Survey(kind, header, sample, options, report);
  if (layout instanceof Refusal) {
    survey?.glance();
    return layout;
  }
  describe(kind, layout, sample, report);

  const table = new Table(kind, layout, report, options, grid.guessed);
  const records = wholeRecords(grid.records, kind, table);
  const rows = read(table, survey?.watch(records, layout.positions) ?? records);
  table.finish();
  survey?.finish(table.further);
  if (rows.length > 0 || report.problemCount > 0) return rows;
  return new Refusal(`Every row was skipped. ${report.listNotes().join(' ')}`);
}

function checkMap(kind: Kind, map: FieldMap, report: Report): Refusal | undefined {
  const foreign = Object.keys(map).find((field) => !(field in kind.headings));
  if (!foreign) return undefined;
  const fields = Object.keys(kind.headings).join(', ');
  return new Refusal(
    `${report.say('mapped', foreign)} does not apply to this file, whose fields are ${fields}.`,
  );
}

function* wholeRecords(all: Iterable<CsvRecord>, kind: Kind, table: Table): Generator<CsvRecord> {
  const { layout, report } = table;
  const top = layout.header?.line ?? layout.titleLines.at(-1) ?? 0;
  const { limit } = table.options;
  let count = 0;
  for (const record of all) {
    if (record.line <= top) continue;
    if (limit && ++count > limit.records) return report.refuse(limit.message);
    const fault =
      shapeFault(record, layout, kind, report.understood.delimiter) ?? cellFault(record, table);
    if (repeats(record, layout.header)) report.skip('a repeat of the header', record.line);
    else if (fault) table.refuse(record, fault);
    else yield record;
  }
}

function describe(kind: Kind, layout: Layout, sample: CsvRecord[], report: Report): void {
  const { header, positions, titleLines, doubts = [] } = layout;
  const used = [...positions]
    .filter(([field, at]) => field !== 'name' || sample.some(({ cells }) => cells[at]?.trim()))
    .sort(([, a], [, b]) => a - b);
  const headingAt = (at: number): string =>
    printable(header?.cells[at]?.trim() ?? `column ${at + 1}`);
  Object.assign(report.understood, {
    columns: used.map(([field]) => field),
    headings: Object.fromEntries(used.map(([field, at]) => [field, headingAt(at)])),
    ignoredColumns: layout.ignoredColumns,
  });
  for (const line of titleLines) report.skip('a title', line);
  for (const doubt of doubts) report.note(doubt, header?.line ?? 0);
}
