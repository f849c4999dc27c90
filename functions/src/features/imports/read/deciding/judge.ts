import type { Decision } from '../columns.js';
import * as words from './words.js';
import { spoken } from './words.js';

/** A column that feeds no field. */
export interface Unread {
  readonly heading: string;
  /** Its first distinct values, none of them blank. */
  readonly values: readonly string[];
  readonly hasBlanks: boolean;
  /** In every row, it is 0, or only repeats the price or a word of the name or the variant. */
  readonly repeatsRow: boolean;
}

/** True or false if the cell plainly says so, in any of the languages. */
export function flagIn(cell: string): boolean | undefined {
  // A draft's -1, or the (1) that a spreadsheet makes of it, must not pass for 1.
  const text = /\d/.test(cell) ? String(Number(cell.replace(',', '.'))) : spoken(cell);
  if (words.yes.test(text) || words.shown.test(text)) return true;
  return words.no.test(text) || words.withheld.test(text) ? false : undefined;
}

/** Whether a cell says that its item is for sale. Under "Hidden", yes says that it is not. */
export function saysForSale(heading: string, cell: string): boolean | undefined {
  const [flag, text] = [flagIn(cell), spoken(cell)];
  const standsAlone = words.shown.test(text) || words.withheld.test(text);
  return flag === undefined || standsAlone || !words.hides.test(spoken(heading)) ? flag : !flag;
}

/** The columns of a table that gives each size its own. A lone `L` may be a length. */
export function sizeColumns(headings: readonly string[]): number[] {
  const found = headings.flatMap((text, at) => (words.sizeHeading.test(spoken(text)) ? at : []));
  return found.length > 1 ? found : [];
}

/** What passing over the column could get wrong, if anything. */
export function decisionOf(column: Unread): Decision | undefined {
  if (column.values.length === 0) return undefined;
  const heading = spoken(column.heading.replace(/(?<=.)\([^()]*\)/g, ''));
  if (decidesVisibility(heading, column)) return 'visibility';
  if (column.repeatsRow) return undefined;
  if (decidesSize(heading, column.values.map(spoken))) return 'size';
  return decidesPrice(heading, column.values) ? 'price' : undefined;
}

function decidesVisibility(heading: string, { values, hasBlanks }: Unread): boolean {
  const said = values.map(spoken);
  const off = said.filter((text) => words.withheld.test(text)).length;
  const on = said.filter((text) => words.shown.test(text)).length;
  if (off > 0 && (off + on) * 2 >= said.length) return true;

  const hides = words.hides.test(heading);
  if (!hides && !words.shows.test(heading) && !words.status.test(heading)) return false;
  // "Display name" holds prose and "Available" a count, and neither is a switch.
  const isSwitch = words.status.test(heading) || !heading.includes(' ') || values.some(isFlag);
  if (values.some((cell) => /^\d{2,}$|^[3-9]$/.test(cell)) && !words.status.test(heading)) {
    return false;
  }
  const isForSale = (cell: string): boolean =>
    isDate(cell) ? !hides && Date.parse(cell) <= Date.now() : saysForSale(heading, cell) === true;
  if (!isSwitch && !values.every(isDate)) return false;
  return !values.every(isForSale) || (hasBlanks && !hides);
}

const isFlag = (cell: string): boolean => flagIn(cell) !== undefined || /^(-1|[x✓✔])$/i.test(cell);
const isDate = (cell: string): boolean => /^\d{4}-\d\d-\d\d/.test(cell);

function decidesSize(heading: string, said: string[]): boolean {
  const sizes = said.filter((text) => text !== '' && !words.oneSize.test(text));
  if (words.variantName.test(heading)) return sizes.length > 0;
  if (words.otherSize.test(heading) && words.size.test(heading)) return false;
  if (words.size.test(heading) && !words.price.test(heading)) return sizes.length > 0;
  const known = sizes.filter((text) => words.sizeValue.test(text));
  // A lone "M" or "L" may be a man or a litre.
  return known.join(' ').includes(' ') && known.length * 3 >= sizes.length * 2;
}

function decidesPrice(heading: string, values: readonly string[]): boolean {
  if (words.otherAmount.test(heading)) return false;
  const amounts = values.filter((cell) => /^\D{0,5}\d[\d.,'\s]*\D{0,5}$/.test(cell));
  if (!amounts.some((cell) => /[1-9]/.test(cell))) return false;
  if (words.price.test(heading) || /^(sale|special|offer)$/.test(heading)) {
    return !/^(show|display) /.test(heading);
  }
  return amounts.length === values.length && amounts.every((cell) => /\p{Sc}/u.test(cell));
}
