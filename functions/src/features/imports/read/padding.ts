import type { CsvRecord } from '../../../csv/records.js';
import type { Table } from './table.js';
import type { UserRow } from './types.js';

const leading = (cell: string): number => cell.length - cell.trimStart().length;
const trailing = (cell: string): number => cell.length - cell.trimEnd().length;

/** Fewer passwords than this may be alike by chance. */
const minRowsForPattern = 3;

interface Spaced {
  row: UserRow;
  quoted: boolean;
  /** The padding that the other cells of the row all have. */
  before: number;
  after: number;
}

/** Keeps the spaces around a password unless the file shows that they are padding. */
export class PasswordPadding {
  private readonly spaced: Spaced[] = [];
  private readonly widths = new Set<number>();
  private readonly usernameWidths = new Set<number>();
  private anyUsernamePadded = false;
  private rows = 0;

  constructor(private readonly table: Table) {}

  see(record: CsvRecord, row: UserRow): void {
    const username = this.table.cell(record, 'username');
    this.rows += 1;
    this.widths.add(row.password.length);
    this.usernameWidths.add(username.length);
    this.anyUsernamePadded ||= username !== username.trim();
    if (row.password === row.password.trim()) return;

    const { positions } = this.table.layout;
    const own = positions.get('password') ?? 0;
    const quoted = record.quoted?.[own] ?? false;
    const shared = (measure: (cell: string) => number, edge: number): number => {
      // Padding around delimiters leaves the outer edges of a row bare.
      const peers = [...positions.values()]
        .filter((at) => at !== own && at !== edge && (record.quoted?.[at] ?? false) === quoted)
        .map((at) => measure(record.cells[at] ?? ''));
      return peers.length >= (quoted ? 2 : 1) ? Math.min(...peers) : 0;
    };
    const [before, after] = [shared(leading, 0), shared(trailing, record.cells.length - 1)];
    this.spaced.push({ row, quoted, before, after });
  }

  /** Rewrites the passwords, and notes what was done to each. */
  settle(): void {
    const aligned = this.isAligned();
    const [allBefore, allAfter] = [this.onEvery(leading), this.onEvery(trailing)];
    for (const { row, quoted, before, after } of this.spaced) {
      const written = row.password;
      const start = Math.min(leading(written), Math.max(before, allBefore));
      const end = written.length - Math.min(trailing(written), Math.max(after, allAfter));
      row.password = aligned && !quoted ? written.trim() : written.slice(start, end);

      const { report } = this.table;
      if (row.password === '') report.refuse('The password is only padding. Fill it in.', row.line);
      if (row.password !== written) {
        report.note(
          'spaces around the password were removed as padding, since other cells are padded alike. To keep them, put the password in quotes.',
          row.line,
        );
      }
      if (row.password !== row.password.trim()) {
        report.note('the password begins or ends with a space, which was kept.', row.line);
      }
    }
  }

  /** Whether spaces fill the passwords out to one width, as in a table lined up for the eye. */
  private isAligned(): boolean {
    if (this.widths.size > 1 || this.rows < 2) return false;
    if (new Set(this.spaced.map(({ row }) => row.password.trim().length)).size > 2) return true;
    return this.usernameWidths.size === 1 && this.anyUsernamePadded;
  }

  private onEvery(measure: (cell: string) => number): number {
    if (this.rows < minRowsForPattern || this.spaced.length < this.rows) return 0;
    return this.spaced.reduce(
      (least, { row, quoted }) => Math.min(least, quoted ? 0 : measure(row.password)),
      Infinity,
    );
  }
}
