import { headingKey } from '../../../csv/cells.js';
import { printable, Refusal, show } from '../../../csv/messages.js';
import type { CsvRecord } from '../../../csv/records.js';
import { type Field, type Kind, otherKind } from './columns.js';
import { findNamed, matchHeadings, missingFields } from './headings.js';
import type { ReadOptions } from './types.js';
import { sayFor } from './remedies.js';

const maxListedHeadings = 80;

export interface Columns {
  positions: Map<Field, number>;
  ignoredColumns: string[];
  /** The most cells that a row may fill. */
  width: number;
  /** Why a field that the file seems to have is not read. */
  doubts?: string[];
}

export function columnsByHeading(
  header: CsvRecord,
  rows: CsvRecord[],
  kind: Kind,
  options: ReadOptions,
): Columns | Refusal {
  const { cells, line } = header;
  const say = sayFor(options.via);
  const matches = matchHeadings(cells, kind, options, rows);
  const lacking = checkWhole(header, matches, kind, options);
  if (lacking) return lacking;
  // With no variants to group, a column called "product" may hold anything.
  if (!kind.format && !matches.has('variant') && !options.map?.product) matches.delete('product');

  const positions = new Map<Field, number>();
  const doubts: string[] = [];
  // "On sale" often means discounted, and "active" may mean anything.
  if (!kind.format && !options.map?.on_sale) matches.delete('on_sale');
  for (const [field, [position = 0, ...rivals]] of matches) {
    const all = [position, ...rivals].map((at) => `${at + 1} (${show(cells[at]?.trim() ?? '')})`);
    const doubt = `${all.join(' and ')} could ${all.length > 2 ? 'all' : 'both'} be the ${field}`;
    const choose = `Choose ${say('withMap', field)}, or remove or rename one.`;
    if (rivals.length === 0) positions.set(field, position);
    else if (kind.fields.includes(field) || (field === 'sku' && !matches.has('id'))) {
      return new Refusal(`Columns ${doubt}. ${choose}`, line);
    } else doubts.push(`columns ${doubt}, so none is read. ${choose}`);
  }
  const used = new Set(positions.values());
  const ignored = options.ignore?.flatMap((name) => findNamed(cells, name)) ?? [];
  for (const field of ['price', 'stock', 'on_sale'] as const) {
    const keys = field in (options.map ?? {}) ? [] : (kind.headings[field]?.flat() ?? []);
    const unread = cells.find(
      (cell, at) => !used.has(at) && !ignored.includes(at) && keys.includes(headingKey(cell)),
    );
    if (!unread) continue;
    const role = field === 'on_sale' ? 'says which items may be bought' : `holds the ${field}`;
    const advice = `If it ${role}, ${say('map', field, show(`${field}=${unread.trim()}`))}.`;
    doubts.push(`warning: ${show(unread.trim())} is not read. ${advice}`);
  }
  const ignoredColumns = cells.flatMap((cell, at) =>
    used.has(at) ? [] : [printable(cell.trim()) || `column ${at + 1}`],
  );
  return { positions, ignoredColumns, width: cells.length, doubts };
}

function checkWhole(
  { cells, line }: CsvRecord,
  matches: Map<Field, number[]>,
  kind: Kind,
  { map = {}, defaultStock, setStock, via }: ReadOptions,
): Refusal | undefined {
  const say = sayFor(via);
  const missing = missingFields(matches, kind).filter((field) =>
    field === 'price' ? !setStock : field !== 'stock' || defaultStock === undefined,
  );
  const unmet = Object.entries(map).find(([field, to]) => to && !matches.has(field as Field));
  if (missing.length === 0 && !unmet) return undefined;

  const other = otherKind(kind);
  if (missingFields(matchHeadings(cells, other), other).length === 0) {
    return new Refusal(
      `This looks like the ${other.name} file, but it was given as the ${kind.name} file. Check whether ${say('swapped')}.`,
      line,
    );
  }
  if (kind.name === 'users' && matches.size < 2) {
    // It may be a row after all, and so hold a password.
    return new Refusal(
      `This line is neither a row nor a known header. If it is a header, name its columns ${say('withMap', 'FIELD')}, for ${missing.join(', ')}. If it is a title, delete it. If it is a row, correct its numbers.`,
      line,
    );
  }
  const headings = cells.slice(0, maxListedHeadings).map((cell) => show(cell.trim()));
  const seen = `Its headings are ${headings.join(', ')}${cells.length > headings.length ? ', …' : ''}.`;
  if (unmet) {
    return new Refusal(
      `The header has no ${show(unmet[1])} for ${say('mapped', unmet[0])}. ${seen}`,
      line,
    );
  }
  const flag = cells[matches.get('in_stock')?.[0] ?? -1];
  const stockAdvice = [
    ...(flag ? [` No column holds the stock: ${show(flag.trim())} says only yes or no.`] : []),
    ` ${say('option', 'defaultStock', '--default-stock N')} gives every item a stock instead.`,
    ...(kind.stockAdvice ? [` ${kind.stockAdvice(say)}`] : []),
  ].join('');
  const names = missing.map((field) => (field === 'id' && kind.name === 'items' ? 'sku' : field));
  return new Refusal(
    `The header has no column for ${names.join(' or ').replace('sku', 'id or sku')}. ${seen} Say which is which ${say('withMap', ...names)}.${missing.includes('stock') ? stockAdvice : ''}`,
    line,
  );
}
