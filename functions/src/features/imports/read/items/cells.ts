import { show, showNumber } from '../../../../csv/messages.js';
import type { CsvRecord } from '../../../../csv/records.js';
import {
  maxDescriptionLength,
  maxNameLength,
  maxSkuLength,
  maxStock,
  maxUrlLength,
  maxVariantLength,
} from '../../../catalogue/model.js';
import { isPictureUrl } from '../../../catalogue/rules/details.js';
import { mostCartUnits } from '../../../sales/model.js';
import { type Field, variantFields } from '../columns.js';
import { flagIn } from '../deciding/judge.js';
import { readNumber } from '../numbers.js';
import type { Table } from '../table.js';

/** Undefined if the file has no such column, or if the cell was refused. Null if it is blank. */
type Cell<T> = T | null | undefined;

const maxLengths = {
  name: maxNameLength,
  product: maxNameLength,
  sku: maxSkuLength,
  variant: maxVariantLength,
};

/** What a spreadsheet makes of a long number, and of a size such as 6-12 or 1/2. */
export const rounded = /^\d([.,]\d+)?E\+\d\d$/i;
const month = '(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mrz|mai|okt|dez)';
const madeDate = new RegExp(`(^|/ )(\\d\\d?(-|\\. )${month}|${month}-\\d\\d)($| /)`, 'i');

/** Reads what every kind of items file has in common. */
export class ItemCells {
  constructor(readonly table: Table) {}

  text(record: CsvRecord | undefined, field: Field): string {
    return record ? this.table.cell(record, field).trim() : '';
  }

  label(record: CsvRecord, field: keyof typeof maxLengths, given?: string): Cell<string> {
    const written = given ?? this.text(record, field);
    if (written === '') return this.table.has(field) ? null : undefined;
    const text = written.replace(/[\t\r\n]+/g, ' ');
    if (text !== written) this.note(record, `a tab or line break in the ${field} became a space.`);
    if (field === 'sku' || field === 'product') this.checkCode(record, field, text);
    if (field === 'variant' && madeDate.test(text)) {
      this.note(
        record,
        'warning: the variant is a date. If a spreadsheet made it from something like 3-4, format the column as text and type it again.',
      );
    }
    // What a row is known by must match however its accents were composed.
    return this.table.text(
      record,
      field,
      field === 'name' ? text : text.normalize(),
      maxLengths[field],
    );
  }

  /** For a row that is known by something else, and so can do without it. */
  spareLabel(record: CsvRecord, field: keyof typeof maxLengths, given?: string): Cell<string> {
    const text = (given ?? this.text(record, field)).replace(/[\t\r\n]+/g, ' ').normalize();
    const max = maxLengths[field];
    if (field !== 'variant' && rounded.test(text)) {
      this.note(
        record,
        `warning: a ${field} in scientific notation was left out, since a spreadsheet may have dropped its digits. To keep it, export the file again, and do not save it from a spreadsheet.`,
      );
      return undefined;
    }
    if (text.length <= max && !/[\p{Cc}\ufffd]/u.test(text))
      return this.label(record, field, given);
    this.note(record, `a ${field} was left out: it is damaged, or over ${max} characters long.`);
    return undefined;
  }

  /** Two codes that differ only in their last digits may have become one. */
  checkCode(record: CsvRecord, field: 'sku' | 'product', code: string): void {
    if (!rounded.test(code)) return;
    this.table.refuse(
      record,
      `The ${field} ${show(code)} is in scientific notation, so a spreadsheet may have dropped digits. Format the column as text and save it again.`,
    );
  }

  options(record: CsvRecord): string {
    const values = variantFields.map((field) => this.text(record, field));
    return values.filter(Boolean).join(' / ');
  }

  /** Undefined unless the cell plainly says yes or no. */
  flag(record: CsvRecord | undefined, field: Field): boolean | undefined {
    return flagIn(this.text(record, field));
  }

  /** As `flag`, but refuses a cell that says something else, which could be "no" in other words. */
  sureFlag(record: CsvRecord, field: Field): boolean | undefined {
    const [text, flag] = [this.text(record, field), this.flag(record, field)];
    if (text === '' || flag !== undefined) return flag;
    const advice = 'is neither yes nor no. Write one of those.';
    return this.table.refuse(record, `The ${field} ${show(text)} ${advice}`);
  }

  stock(record: CsvRecord): number | undefined {
    const isSoldOut = this.flag(record, 'in_stock') === false;
    if (this.text(record, 'stock') === '') return isSoldOut ? 0 : this.defaultStock(record);
    const stock = this.table.number(record, 'stock', maxStock);
    if (!stock || !isSoldOut) return stock;
    this.note(record, 'warning: the row has units, but is marked out of stock, so its stock is 0.');
    return 0;
  }

  /** For a shop that lets its count fall below zero. */
  stockOrNone(record: CsvRecord): number | undefined {
    if (!/^[-−]\d+(\.0+)?$/.test(this.text(record, 'stock'))) return this.stock(record);
    this.note(record, 'a stock below zero became 0.');
    return 0;
  }

  defaultStock(record: CsvRecord): number | undefined {
    const stock = this.table.options.defaultStock;
    const { say } = this.table.report;
    const option = say('option', 'defaultStock', '--default-stock');
    if (stock !== undefined) this.note(record, `the stock is ${stock}, from ${option}.`);
    return (
      stock ??
      this.table.refuse(record, `The stock is empty. Fill it in, or ${say('defaultStock')}.`)
    );
  }

  limit(record: CsvRecord, field: 'max_per_order' | 'max_per_product'): Cell<number> {
    if (!this.table.has(field)) return undefined;
    if (this.text(record, field) === '') return null;
    const limit = readNumber(this.text(record, field), mostCartUnits);
    if (typeof limit === 'number' && limit >= 1) return limit;
    this.note(record, `a ${field} that is not from 1 to ${mostCartUnits} sets no limit.`);
    return null;
  }

  /** Of a list, the first. */
  picture(record: CsvRecord, field: Field = 'image_url'): Cell<string> {
    if (!this.table.has(field)) return undefined;
    const [first = ''] = this.text(record, field).split(/(?<!\\)[,|]\s*(?=https?:\/\/)/i);
    const url = first.trim().replaceAll('\\,', ',').replaceAll(' ', '%20');
    if (url === '') return null;
    // A browser ignores spaces and control characters in a scheme.
    if (/^(java|vb)script:/i.test(first.replace(/[\s\p{Cc}]/gu, ''))) {
      return this.table.refuse(
        record,
        `The ${field} ${show(first)} is a script. Use an https URL.`,
      );
    }
    if (url.length <= maxUrlLength && isPictureUrl(url)) return url;
    this.note(
      record,
      /^http:/i.test(url)
        ? 'an http: picture was left out, since a secure page cannot show it. Use an https URL.'
        : `a picture was left out: it must be an https URL or a path from /, of at most ${showNumber(maxUrlLength)} characters.`,
    );
    return null;
  }

  description(record: CsvRecord, plainText: string): Cell<string> {
    const text = plainText
      .split(/\r\n?|\n/)
      .map((line) => line.replace(/\p{Cc}/gu, ' ').trim())
      .join('\n')
      .replace(/\n{3,}/g, '\n\n')
      .trim();
    if (text === '') return this.table.has('description') ? null : undefined;
    return this.cut(record, 'description', text, maxDescriptionLength);
  }

  cut(record: CsvRecord, field: Field, text: string, maxLength: number): string {
    if (text.length <= maxLength) return text;
    this.note(record, `the ${field} was cut at ${showNumber(maxLength)} characters.`);
    return `${text
      .slice(0, maxLength - 1)
      .replace(/[\ud800-\udbff]$/, '')
      .trimEnd()}…`;
  }

  note(record: CsvRecord, text: string): void {
    this.table.report.note(text, record.line);
  }
}
