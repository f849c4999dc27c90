import { headingKey } from '../../../csv/cells.js';
import { maxHeadingLength } from '../../../csv/limits.js';
import { printable } from '../../../csv/messages.js';
import type { CsvRecord } from '../../../csv/records.js';
import { type Field, type Kind, users } from './columns.js';
import { findNamed, matchHeadings } from './headings.js';
import type { Report } from './report.js';
import type { FileColumn, ReadOptions } from './types.js';

const maxKeptValues = 30;
const maxValueLength = 60;
const maxSamples = 3;
const passwordKeys = users.headings.password?.flat() ?? [];

/** Keeps a few values of every column, to tell the operator what became of each. */
export class Survey {
  private readonly values: Set<string>[];

  constructor(
    private readonly kind: Kind,
    private readonly header: CsvRecord | undefined,
    private readonly sample: CsvRecord[],
    private readonly options: ReadOptions,
    private readonly report: Report,
  ) {
    this.values = header?.cells.map(() => new Set<string>()) ?? [];
  }

  *watch(records: Iterable<CsvRecord>): Generator<CsvRecord> {
    for (const record of records) {
      this.see(record);
      yield record;
    }
  }

  /** For a file whose header is refused, so that its rows are never read. */
  finishEarly(): void {
    const { header, kind } = this;
    if (!header) return;
    const rows = this.sample.filter(({ line, fault }) => line > header.line && !fault);
    const matches = matchHeadings(header.cells, kind, this.options, rows);
    // It may be a row after all, and so hold a password.
    if (kind.name === 'users' && matches.size < 2) return;
    for (const row of rows) this.see(row);
    const sure = [...matches].filter(([, positions]) => positions.length === 1);
    this.finish(sure.map(([field, [at = 0]]) => [field, at]));
  }

  finish(positions: [Field, number][]): void {
    const cells = this.header?.cells ?? [];
    const ignored = new Set(this.options.ignore?.flatMap((name) => findNamed(cells, name)));
    const alike = Map.groupBy(cells, (cell) => cell.trim().normalize());
    this.report.understood.fileColumns = cells.map((cell, at): FileColumn => {
      const heading = printable(cell.trim().slice(0, maxHeadingLength));
      const isOwn = heading === cell.trim() && alike.get(heading.normalize())?.length === 1;
      const fields = positions.flatMap(([field, place]) => (place === at ? field : []));
      // In a users file, a password may have slipped into any column.
      const isSecret = this.kind.name === 'users' || passwordKeys.includes(headingKey(cell));
      return {
        name: heading && isOwn ? heading : `column ${at + 1}`,
        heading,
        samples: isSecret ? [] : [...(this.values[at] ?? [])].slice(0, maxSamples).map(printable),
        use: fields.length > 0 ? 'read' : ignored.has(at) ? 'ignored' : 'unused',
        fields,
      };
    });
  }

  private see({ cells }: CsvRecord): void {
    this.values.forEach((kept, at) => {
      const value = kept.size < maxKeptValues && cells[at]?.trim();
      if (value) kept.add(value.slice(0, maxValueLength).toWellFormed());
    });
  }
}
