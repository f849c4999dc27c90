import { isNumeric } from '../../../../csv/cells.js';
import { show } from '../../../../csv/messages.js';
import type { Field, Suspicion } from '../columns.js';
import { findNamed } from '../headings.js';
import type { Table } from '../table.js';

// In an export with only some columns, under headings that are not known, nothing is guessed.

const order: Field[] = [
  ...(['id', 'type', 'sku', 'name', 'on_sale', 'status', 'short_description'] as const),
  ...(['description', 'sale_starts', 'sale_ends', 'in_stock', 'stock', 'sold_singly'] as const),
  ...(['weight', 'sale_price', 'price', 'image_url', 'product'] as const),
];

const all = (pattern: RegExp) => (values: string[]) => values.every((value) => pattern.test(value));
const isDates = all(/^\d{1,4}[-./]\d\d?[-./]\d/);
const marks: [Field, Suspicion['decides'], (values: string[]) => boolean][] = [
  ['on_sale', 'visibility', (values) => all(/^('?-1|[012])$/)(values) && !all(/^1$/)(values)],
  ['in_stock', 'visibility', (values) => all(/^(0|1|backorder)$/)(values) && values.includes('0')],
  ['sale_starts', 'price', isDates],
  ['sale_ends', 'price', isDates],
  ['sale_price', 'price', (values) => values.every(isNumeric)],
];

/** A column whose heading is unknown, where a missing one belongs and with values like its own. */
export function standIn(
  at: number,
  values: string[],
  positions: ReadonlyMap<Field, number>,
): Suspicion | undefined {
  const placesOf = (fields: Field[]): number[] =>
    fields.flatMap((each) => positions.get(each) ?? []);
  const found = marks.find(([field, , fits]) => {
    const n = order.indexOf(field);
    const after = Math.max(-1, ...placesOf(order.slice(0, n)));
    const before = Math.min(...placesOf(order.slice(n + 1)));
    const isInPlace = field === 'sale_price' ? at === before - 1 : after < at && at < before;
    return !positions.has(field) && isInPlace && fits(values);
  });
  return found && { field: found[0], decides: found[1] };
}

/** `parentsAt` is a column in which a variation names one of the file's parents, or -1. */
export function checkColumns({ layout, options, report }: Table, parentsAt: number): void {
  const { cells = [], line = 0 } = layout.header ?? {};
  const { say } = report;
  const lacks = (field: Field): boolean =>
    !layout.positions.has(field) && options.map?.[field] !== '';
  if (lacks('name')) {
    report.note(`warning: no column is read as the name. If one is, ${say('map', 'name')}.`, line);
  }
  const ignored = options.ignore?.flatMap((name) => findNamed(cells, name)) ?? [];
  if (!lacks('product') || [-1, ...layout.positions.values(), ...ignored].includes(parentsAt))
    return;
  const heading = cells[parentsAt]?.trim() ?? '';
  report.refuse(
    `The column ${show(heading)} is not read, but seems to name each variation's parent. If it does, ${say('map', 'product', show(`product=${heading}`))}. If not, ${say('ignore', show(heading))}.`,
    line,
  );
}
