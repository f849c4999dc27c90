import { isNumeric } from '../../../csv/cells.js';
import { printable, Refusal, show, showNumber } from '../../../csv/messages.js';
import type { CsvRecord } from '../../../csv/records.js';
import { maxMoney } from '../../sales/money.js';
import type { Field, Kind } from './columns.js';
import { findNamed, wholeKey } from './headings.js';
import type { Layout } from './layout.js';
import { hasDecimalComma, hasTwoReadings, readNumber } from './numbers.js';
import { type Report } from './report.js';
import { isInCents, withoutSign } from './signs.js';
import type { ReadOptions } from './types.js';

const amountFields = ['price', 'sale_price', 'balance'] as const;

/** Reads cells by field. A method that returns `undefined` has reported why. */
export class Table {
  /** Columns that were found to feed a field, of which the layout knows nothing. */
  readonly further: [Field, number][] = [];
  private readonly idLines = new Map<number, number>();
  private decimalCommaLine?: number;
  private readonly twoReadingLines: number[] = [];
  private readonly inCents = new Set<Field>();
  private owesSample: boolean;

  constructor(
    private readonly kind: Kind,
    readonly layout: Layout,
    readonly report: Report,
    readonly options: ReadOptions,
    encodingIsGuessed: boolean,
  ) {
    this.owesSample = encodingIsGuessed;
    const { header, positions } = layout;
    for (const field of amountFields) {
      const heading = header?.cells[positions.get(field) ?? -1];
      const inCents =
        heading && options.currency && isInCents(heading, options.currency, report.say);
      if (!header || !inCents) continue;
      if (inCents instanceof Refusal) this.refuse(header, inCents.message);
      else report.note(`the ${field} is read in cents, as its heading says.`, header.line);
      if (inCents === true) this.inCents.add(field);
    }
  }

  has(field: Field): boolean {
    return this.layout.positions.has(field);
  }

  cell(record: CsvRecord, field: Field): string {
    return record.cells[this.layout.positions.get(field) ?? -1] ?? '';
  }

  /**
   * Tries `heading` on the `wholeKey` of each column that feeds no field and is not ignored. Those
   * that it finds feed `field`, if that is given.
   */
  findColumns(heading: Pick<RegExp, 'test'>, field?: Field): number[] {
    const cells = this.layout.header?.cells ?? [];
    const ignored = this.options.ignore?.flatMap((name) => findNamed(cells, name)) ?? [];
    const taken = new Set([...this.layout.positions.values(), ...ignored]);
    const found = cells.flatMap((cell, at) =>
      !taken.has(at) && heading.test(wholeKey(cell)) ? at : [],
    );
    if (!field) return found;
    const names = new Set(found.map((at) => printable(cells[at]?.trim() ?? '')));
    const { understood } = this.report;
    understood.ignoredColumns = understood.ignoredColumns.filter((name) => !names.has(name));
    for (const at of found) this.further.push([field, at]);
    return found;
  }

  /** Whether a workbook holds the cell as a number. */
  isNumber(record: CsvRecord, field: Field): boolean {
    return record.types?.[this.layout.positions.get(field) ?? -1] === 'number';
  }

  refuse(record: CsvRecord, message: string): undefined {
    this.report.refuse(message, record.line);
    return undefined;
  }

  id(record: CsvRecord, field: 'id' | 'sku' = 'id'): number | undefined {
    const id = this.number(record, field, Number.MAX_SAFE_INTEGER);
    if (id === undefined) return undefined;
    const first = this.idLines.get(id);
    if (first !== undefined) {
      const advice = `Give each row its own ${field}, or delete one.${field === 'sku' ? ` To keep SKUs from being ids, ${this.report.say('noIds')}.` : ''}`;
      return this.refuse(record, `Duplicate id ${id}: line ${first} has it too. ${advice}`);
    }
    this.idLines.set(id, record.line);
    return id;
  }

  /** In the currency's minor unit. */
  amount(record: CsvRecord, field: (typeof amountFields)[number]): number | undefined {
    const { currency, setStock } = this.options;
    if (setStock && field === 'price' && this.cell(record, field).trim() === '') return undefined;
    return this.number(
      record,
      field,
      maxMoney,
      this.inCents.has(field) ? undefined : (currency ?? null),
    );
  }

  /** `currency` is null for an amount in a shop that has none, and left out for a count. */
  number(
    record: CsvRecord,
    field: Field,
    max: number,
    currency?: string | null,
  ): number | undefined {
    // A workbook's number is written here with a decimal point, whatever its text cells use.
    const thousands = this.isNumber(record, field) ? ',' : this.options.thousands;
    const { say } = this.report;
    const cell = this.cell(record, field);
    const digits = currency ? withoutSign(cell, currency, say) : cell;
    const value =
      digits instanceof Refusal ? digits : readNumber(digits, max, thousands, currency, say);
    if (value instanceof Refusal) {
      const shown = this.mayShow(cell) ? ` ${show(cell.trim())}` : '';
      return this.refuse(record, `The ${field}${shown} ${value.message}`);
    }
    if (thousands === undefined && typeof digits === 'string' && /[.,，．]/.test(digits)) {
      if (hasDecimalComma(digits)) this.decimalCommaLine ??= record.line;
      if (hasTwoReadings(digits)) this.twoReadingLines.push(record.line);
    }
    return value;
  }

  /** Checks what every text must satisfy. */
  text(record: CsvRecord, field: Field, text: string, maxLength: number): string | undefined {
    if (text.length > maxLength) {
      const limit = showNumber(maxLength);
      return this.refuse(record, `The ${field} is over ${limit} characters long. Shorten it.`);
    }
    if (text.includes('\ufffd')) {
      return this.refuse(
        record,
        `The ${field} holds U+FFFD, the mark of a character lost in an earlier conversion. Retype it, or export the file again as "CSV UTF-8".`,
      );
    }
    if (field === 'password') return text;
    if (/\p{Cc}/u.test(text)) {
      return this.refuse(
        record,
        `The ${field} holds a control character or line break. Remove it.`,
      );
    }
    if (this.owesSample && /[^ -~]/.test(text)) {
      this.owesSample = false;
      this.report.note(
        `read as ${this.report.understood.encoding}, the ${field} is ${show(text)}. If that is wrong, ${this.report.say('encoding')}.`,
        record.line,
      );
    }
    return text;
  }

  /** Makes the checks that need the whole file. */
  finish(): void {
    if (this.decimalCommaLine === undefined) return;
    const { say } = this.report;
    for (const line of this.twoReadingLines) {
      this.report.refuse(
        `A number such as 1,000 or 1.000 is ambiguous here, because line ${this.decimalCommaLine} has a decimal comma. ${say('pass')} ${say('thousands', ',')} if the comma marks thousands, or ${say('thousands', '.')} if it marks decimals.`,
        line,
      );
    }
  }

  /** A cell in the wrong column may be a password, unless a header shows that the file has none. */
  private mayShow(cell: string): boolean {
    if (this.kind.name === 'items' && this.layout.header) return cell.trim() !== '';
    return isNumeric(cell) && /[-−.,+]/.test(cell);
  }
}
