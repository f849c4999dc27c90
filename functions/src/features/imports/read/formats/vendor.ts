import { headingKey } from '../../../../csv/cells.js';
import type { CsvRecord } from '../../../../csv/records.js';
import { type Field, type Kind, ranks, variantFields } from '../columns.js';
import type { ItemCells } from '../items/cells.js';
import type { Table } from '../table.js';

/** A row that can be bought, with the row that describes its product, which may be itself. */
export interface Offer {
  readonly record: CsvRecord;
  readonly main: CsvRecord;
  /** What the product's variants share. */
  readonly product: string;
  /** The values of each option. Where the row has several, it gives no stock for each. */
  readonly options: readonly (readonly string[])[];
  /** If it is not the main row's. */
  readonly name?: string;
  /** If they are not as the row's own cells have them. Null is a stock that nobody counts. */
  readonly picture?: string;
  readonly stock?: number | null;
}

/** How a shop's export is laid out. What every export needs is done by `vendorFormat`. */
export interface Vendor {
  readonly format: string;
  /** Its header has a heading from each of these lists of keys. */
  readonly knownBy: readonly string[];
  /** Whether these cells are its header in another language. */
  readonly isTranslated?: (cells: string[], below: () => CsvRecord[]) => boolean;
  /** Each column's key, where its heading alone may not give it. */
  readonly keysOf?: (cells: string[]) => string[];
  readonly required: Field[];
  /** Each field's heading keys, best first. */
  readonly headings: Partial<Record<Field, string>>;
  readonly harmless: Kind['harmless'];
  /** What these fields hold for an item on sale. Any other text takes it off sale. */
  readonly onSaleIf?: Partial<Record<Field, RegExp>>;
  /** A cell like this, under a heading whose `wholeKey` is like that, asks buyers what an order cannot hold. */
  readonly questions?: readonly (readonly [heading: RegExp, cell: RegExp])[];
  readonly offers: (cells: ItemCells, records: CsvRecord[]) => Offer[];
  /** Where it is not the price or, if there is one, the sale price. */
  readonly price?: (cells: ItemCells, offer: Offer) => number | undefined;
  /** Where it is not the row's SKU. */
  readonly sku?: (cells: ItemCells, offer: Offer, choice: string[]) => string;
}

/** With `TRUE` as a spreadsheet saves it in other languages. */
export const yes = /^(1|y|yes|true|wahr|vrai|verdadero|verdadeiro|vero|waar)$/i;

export function hasHeadings(cells: string[], lists: readonly string[]): boolean {
  const keys = new Set(cells.map(headingKey));
  return ranks(...lists).every((list) => list.some((key) => keys.has(key)));
}

export function inRanks(headings: Vendor['headings']): Kind['headings'] {
  return Object.fromEntries(
    Object.entries(headings).map(([field, keys]) => [field, ranks(...keys.split(/\s+/))]),
  );
}

/** The headings of a vendor's options, which count from 1. */
export function optionHeadings(count: number, keysOf: (n: number) => string): Vendor['headings'] {
  return Object.fromEntries(
    variantFields.slice(0, count).map((field, n) => [field, keysOf(n + 1)]),
  );
}

/** For a row that has one value of each option. */
export function optionsIn(cells: ItemCells, record: CsvRecord): string[][] {
  return variantFields.map((field) => [cells.text(record, field)]);
}

/** An apostrophe goes before what a spreadsheet would take for a number or a formula. */
export function withoutApostrophes({ layout }: Table, record: CsvRecord): CsvRecord {
  const guarded = (['sku', 'stock'] as const).map((field) => layout.positions.get(field));
  const cells = record.cells.map((cell, at) =>
    guarded.includes(at) ? cell.replace(/^\s*'/, '') : cell,
  );
  return { ...record, cells };
}

/** The record as it would be with other text in a field's cell. */
export function withCell(table: Table, record: CsvRecord, field: Field, text: string): CsvRecord {
  const at = table.layout.positions.get(field);
  if (at === undefined) return record;
  return { ...record, cells: Object.assign([...record.cells], { [at]: text }) };
}
