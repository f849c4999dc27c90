import { headingKey, isNumeric } from '../../../csv/cells.js';
import type { CsvRecord } from '../../../csv/records.js';
import { type Field, items, type Kind, ownHeadings } from './columns.js';
import type { ReadOptions } from './types.js';

type Choices = Pick<ReadOptions, 'map' | 'ignore'>;

function positionsOf(cells: string[], test: (cell: string, at: number) => boolean): number[] {
  return cells.flatMap((cell, at) => (test(cell, at) ? [at] : []));
}

/** The columns that an operator means by a heading, or by `column 3`. */
export function findNamed(cells: string[], name: string): number[] {
  const heading = name.trim().normalize();
  const exact = positionsOf(cells, (cell) => cell.trim().normalize() === heading);
  if (exact.length > 0) return exact;
  const alike = positionsOf(cells, (cell) => cell.trim().toUpperCase() === heading.toUpperCase());
  if (alike.length > 0) return alike;
  const number = Number(/^column (\d+)$/i.exec(heading)?.[1]);
  return number >= 1 && number <= cells.length ? [number - 1] : [];
}

/** Two headings can mean either of two things, and the cells below them say which. */
function itemKey(heading: string, at: number, rows: CsvRecord[]): string {
  const key = headingKey(heading);
  const filled = rows.map(({ cells }) => cells[at]?.trim() ?? '').filter(Boolean);
  if (filled.length === 0) return key;
  if (key === 'instock' && filled.every((cell) => /^[01]$|^\D+$/.test(cell))) return 'isinstock';
  return items.headings.id?.flat().includes(key) && !filled.some(isNumeric) ? 'code' : key;
}

/** What each heading is looked up by. */
export function keysIn(cells: string[], kind: Kind, rows: CsvRecord[]): string[] {
  if (kind.keysOf) return kind.keysOf(cells, rows);
  return cells.map((cell, at) => (kind === items ? itemKey(cell, at, rows) : headingKey(cell)));
}

/** For each field that the cells name, the positions that name it best. */
export function matchHeadings(
  cells: string[],
  kind: Kind,
  { map = {}, ignore = [] }: Choices = {},
  rows: CsvRecord[] = [],
): Map<Field, number[]> {
  const keys = keysIn(cells, kind, rows);
  for (const at of ignore.flatMap((name) => findNamed(cells, name))) keys[at] = '';
  const matches = new Map<Field, number[]>();
  const take = (field: Field, positions: number[]): void => {
    if (positions.length > 0) matches.set(field, positions);
    // What groups the variants may well be their name too.
    if (field !== 'product') for (const at of positions) keys[at] = '';
  };
  const headings = Object.entries(kind.headings) as [Field, string[][]][];
  for (const [field, heading] of Object.entries(map) as [Field, string][]) {
    if (heading) take(field, findNamed(cells, heading));
  }
  for (const [field, ranks] of headings.filter(([field]) => !(field in map))) {
    const best = ranks.find((rank) => keys.some((key) => rank.includes(key))) ?? [];
    take(
      field,
      positionsOf(keys, (key) => best.includes(key)),
    );
  }
  return matches;
}

/** An item needs no id if it has anything else to be known by, and a member only an address. */
export function missingFields(found: Map<Field, unknown>, kind: Kind): Field[] {
  const spared: Field[] = found.has('email') ? ['username', 'password'] : [];
  if (found.has('email') && !found.has('password')) spared.push('balance');
  if (found.has('sku') || found.has('product') || found.has('name')) spared.push('id');
  return kind.required.filter((field) => !found.has(field) && !spared.includes(field));
}

export function isOwnHeader(cells: string[]): boolean {
  const keys = cells.map((cell) => headingKey(cell).replace(/^sku$/, 'id'));
  return Object.values(ownHeadings).every((all) => all.flat().some((key) => keys.includes(key)));
}

/** As `headingKey`, but with what is in brackets, which tells `On hand (new)` from `On hand`. */
export function wholeKey(heading: string): string {
  return heading
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}
