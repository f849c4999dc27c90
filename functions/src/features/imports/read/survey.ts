import { headingKey } from '../../../csv/cells.js';
import { maxHeadingLength } from '../../../csv/limits.js';
import { printable, show } from '../../../csv/messages.js';
import type { CsvRecord } from '../../../csv/records.js';
import { type Field, type Kind, type Suspicion, users, variantFields } from './columns.js';
import { decisionOf, sizeColumns } from './deciding/judge.js';
import { fieldFor, undecidedMessage } from './deciding/message.js';
import { spoken } from './deciding/words.js';
import { findNamed, keysIn, matchHeadings } from './headings.js';
import type { Report } from './report.js';
import type { FileColumn, ReadOptions } from './types.js';

const maxKeptValues = 30;
const maxValueLength = 60;
const maxSamples = 3;
const passwordKeys = users.headings.password?.flat() ?? [];

interface Seen {
  readonly values: Set<string>;
  hasBlanks: boolean;
  repeatsRow: boolean;
}

/**
 * Watches every row of every column, to tell the operator what became of each, and to stop at one
 * that is not read and yet seems to decide what is sold.
 */
export class Survey {
  private readonly seen: Seen[];
  private readonly rows: CsvRecord[];
  private readonly sizeColumns: Set<number>;
  private positions = new Map<Field, number>();

  constructor(
    private readonly kind: Kind,
    private readonly header: CsvRecord,
    sample: CsvRecord[],
    private readonly options: ReadOptions,
    private readonly report: Report,
  ) {
    this.rows = sample.filter(({ line, fault }) => line > header.line && !fault);
    this.sizeColumns = new Set(sizeColumns(header.cells));
    this.seen = header.cells.map(() => ({ values: new Set(), hasBlanks: false, repeatsRow: true }));
  }

  *watch(records: Iterable<CsvRecord>, positions: Map<Field, number>): Generator<CsvRecord> {
    this.positions = positions;
    for (const record of records) {
      this.see(record);
      yield record;
    }
  }

  /** `further` are the columns that the format found and read by itself. */
  finish(further: Iterable<[Field, number]>): void {
    for (const message of this.describe([...further]))
      this.report.refuse(message, this.header.line);
  }

  /** For a file whose header is refused, so that its rows are never read. */
  glance(): void {
    const matches = matchHeadings(this.header.cells, this.kind, this.options, this.rows);
    // It may be a row after all, and so hold a password.
    if (this.kind.name === 'users' && matches.size < 2) return;
    if (!this.kind.format && !this.options.map?.on_sale) matches.delete('on_sale');
    const sure = [...matches].filter(([, positions]) => positions.length === 1);
    this.positions = new Map(sure.map(([field, [at = 0]]) => [field, at]));
    for (const row of this.rows) this.see(row);
    this.describe();
  }

  private see({ cells }: CsvRecord): void {
    // In a users file a password may have slipped into any column, and none decides what is sold.
    if (this.kind.name === 'users') return;
    this.seen.forEach((seen, at) => {
      const value = cells[at]?.trim();
      if (!value) return void (seen.hasBlanks = true);
      if (seen.values.size < maxKeptValues) seen.values.add(value.slice(0, maxValueLength));
      if (seen.repeatsRow) seen.repeatsRow = this.repeats(value, at, cells);
    });
  }

  private repeats(value: string, at: number, cells: string[]): boolean {
    const cell = (field: Field): string => {
      const place = this.positions.get(field);
      return place === undefined || place === at ? '' : (cells[place] ?? '').trim();
    };
    const amount = (text: string): string => text.replace(/[.,]00?$/, '');
    if ([amount(cell('price')), '0'].includes(amount(value))) return true;
    const label = spoken((['name', ...variantFields] as const).map(cell).join(' '));
    return ` ${label} `.includes(` ${spoken(value)} `);
  }

  /** Fills in the report's columns, and returns a message for each that is undecided. */
  private describe(further: [Field, number][] = []): string[] {
    const { header, options, report } = this;
    const { cells, line } = header;
    const keys = keysIn(cells, this.kind, this.rows);
    const ignored = new Set(options.ignore?.flatMap((name) => findNamed(cells, name)));
    const alike = Map.groupBy(cells, (cell) => cell.trim().normalize());
    const read = [...this.positions, ...further];
    const messages: string[] = [];
    const taken = new Set(this.positions.keys());
    report.understood.fileColumns = cells.map((cell, at): FileColumn => {
      const heading = printable(cell.trim().slice(0, maxHeadingLength).toWellFormed());
      const isOwn = heading === cell.trim() && alike.get(heading.normalize())?.length === 1;
      const fields = read.flatMap(([field, place]) => (place === at ? field : []));
      const values = passwordKeys.includes(headingKey(cell)) ? [] : (this.seen[at]?.values ?? []);
      const column: FileColumn = {
        name: heading && isOwn ? heading : `column ${at + 1}`,
        heading,
        samples: [...values].slice(0, maxSamples).map((value) => printable(value.toWellFormed())),
        use: fields.length > 0 ? 'read' : ignored.has(at) ? 'ignored' : 'unused',
        fields,
      };
      const found = column.use === 'unused' && this.suspect(at, keys[at] ?? '');
      if (!found) return column;
      const { decides } = found;
      const isFree = (each: Field): boolean => each in this.kind.headings && !taken.has(each);
      const field = found.field === null ? undefined : (found.field ?? fieldFor(decides, isFree));
      if (field) taken.add(field);
      messages.push(undecidedMessage(column, decides, field, report.say));
      return { ...column, use: 'undecided', decides };
    });
    for (const name of this.kind.name === 'items' ? (options.ignore ?? []) : []) {
      if (findNamed(cells, name).length > 0) continue;
      report.note(`warning: this file has no column ${show(name)} to ignore.`, line);
    }
    return messages;
  }

  private suspect(at: number, key: string): Suspicion | undefined {
    const { kind, seen } = this;
    const heading = this.header.cells[at]?.trim() ?? '';
    const { values: kept, ...rest } = seen[at] as Seen;
    const isHarmless = kind.harmless?.some((known) =>
      typeof known === 'string' ? known === key : known.test(heading),
    );
    // The operator has named another column for its field, or none.
    const isPassedOver = (Object.keys(this.options.map ?? {}) as Field[]).some(
      (field) =>
        kind.headings[field]?.some((rank) => rank.includes(key)) &&
        (kind.format !== undefined || field !== 'on_sale' || !this.positions.has(field)),
    );
    if (kept.size === 0 || isHarmless || isPassedOver) return undefined;
    if (this.sizeColumns.has(at)) return { decides: 'size', field: null };
    const values = [...kept];
    const decides = decisionOf({ heading, values, ...rest });
    return kind.suspect?.(at, values, this.positions) ?? (decides && { decides });
  }
}
