import { headingKey, isNumeric } from '../../../../csv/cells.js';
import type { CsvRecord } from '../../../../csv/records.js';
import { englishKeys, nameWord, valueWord } from './woocommerce-words.js';

// The exporter translates its headings, and nothing else: the columns keep one order, and the
// values stay English. An operator may leave any column out.

type Values = (at: number) => string[];

const productType = /^(simple|variable|variation|grouped|external)\b/i;

function valuesIn(rows: CsvRecord[]): Values {
  return (at) => rows.map(({ cells }) => cells[at]?.trim() ?? '').filter(Boolean);
}

/** Plugins add types of their own, so most of the values is enough. */
export function typeColumn(cells: string[], rows: CsvRecord[]): number {
  return cells.slice(0, 100).findIndex((_, at) => {
    const values = valuesIn(rows)(at);
    return values.filter((value) => productType.test(value)).length * 2 > values.length;
  });
}

/** The key of the English heading of each column, as far as its words or its place can tell. */
export function englishKeysOf(cells: string[], rows: CsvRecord[]): string[] {
  const own = cells.map(headingKey);
  const keys = own.map((key) => {
    const english = englishKeys.get(key);
    return english && !own.includes(english) ? english : key;
  });
  const type = typeColumn(cells, rows);
  if (type >= 0 && !keys.includes('type')) keys[type] = 'type';
  if (type === 1 && !keys.includes('id') && isWhole(cells, rows)) keys[0] = 'id';
  for (const [at, key] of placesIn(cells, rows, keys)) keys[at] = key;
  for (const [number, at] of attributeColumns(cells)) keys[at] = `attribute${number}value`;
  return keys;
}

/** Whether the order of its columns alone shows this to be an export. */
export function isWhole(cells: string[], rows: CsvRecord[]): boolean {
  return placesIn(cells, rows, []).size > 0;
}

/**
 * The columns of an export that has them all, by their distance from four that can be told in any
 * language: the type, the visibility, the three lengths, and the position. None if a check fails.
 */
function placesIn(cells: string[], rows: CsvRecord[], keys: string[]): Map<number, string> {
  const values = valuesIn(rows);
  const holds = (at: number, pattern: RegExp): boolean =>
    values(at).every((value) => pattern.test(value));
  const isFull = (at: number, pattern: RegExp): boolean =>
    values(at).length * 2 > rows.length && holds(at, pattern);
  const unit = (at: number): string | undefined =>
    /\((.+)\)/.exec(cells[at]?.normalize('NFKC') ?? '')?.[1];

  const type = typeColumn(cells, rows);
  // Newer releases have a barcode after the SKU.
  const visibility = type + (cells.some((cell) => /GTIN.*UPC/.test(cell)) ? 6 : 5);
  const weight = visibility + 12;
  const isSound =
    type >= 0 &&
    isFull(visibility - 2, /^('?-1|[012])$/) &&
    isFull(visibility, /^(visible|catalog|search|hidden)$/) &&
    [1, 2, 3].every((n) => unit(weight + n) && unit(weight + n) === unit(weight + 1)) &&
    isFull(visibility + 5, /^(taxable|shipping|none)$/) &&
    isFull(visibility + 7, /^(0|1|backorder)$/) &&
    [weight - 1, weight + 4].every((at) => isFull(at, /^[01]$/)) &&
    [weight + 6, weight + 7].every((at) => values(at).every(isNumeric)) &&
    isFull(weight + 20, /^'?-?\d+$/);
  const run = (first: number, names: string): [number, string][] =>
    names.split(' ').map((name, n) => [first + n, name]);
  const places = new Map([
    ...run(type, 'type sku'),
    ...run(visibility - 3, 'name published isfeatured visibilityincatalog shortdescription'),
    ...run(visibility + 2, 'description datesalepricestarts datesalepriceends taxstatus taxclass'),
    ...run(visibility + 7, 'instock stock'),
    ...run(weight - 2, 'backordersallowed soldindividually weight length width height'),
    ...run(weight + 4, 'allowcustomerreviews purchasenote saleprice regularprice categories tags'),
    ...run(weight + 10, 'shippingclass images downloadlimit downloadexpirydays parent'),
  ]);
  const agrees = [...places].every(([at, key]) => keys[at] === key || !keys.includes(key));
  return isSound && agrees ? places : new Map<number, string>();
}

const numberIn = (heading = ''): string | undefined =>
  /[:：]|URL/i.test(heading)
    ? undefined
    : /^\D+?(\d)\D*$|^(\d)\D+$/.exec(heading.trim())?.slice(1).join('');

/** By an attribute's number, the column of its values. */
function attributeColumns(cells: string[]): Map<string, number> {
  const numbers = cells.map((cell) => numberIn(cell));
  const byWord = numbers.flatMap((number, at) =>
    number && valueWord.test(cells[at] ?? '') ? [[number, at] as const] : [],
  );
  // Its name, values, visibility and scope are neighbours. A download's end with its URL.
  const byPlace = numbers.flatMap((number, at) =>
    number &&
    numbers[at - 1] === number &&
    numbers[at - 2] !== number &&
    !/URL/i.test(cells[at + 1] ?? '')
      ? [[number, at] as const]
      : [],
  );
  return new Map((byWord.length > 0 ? byWord : byPlace).toReversed());
}

/** The column that names the attribute whose values are in the column `at`, or -1. */
export function attributeNameColumn(cells: string[], at: number): number {
  const number = numberIn(cells[at]);
  const isOwn = (other: number): boolean =>
    !!number && other !== at && numberIn(cells[other]) === number;
  if (isOwn(at - 1) && (nameWord.test(cells[at - 1] ?? '') || !valueWord.test(cells[at] ?? '')))
    return at - 1;
  return cells.findIndex((cell, other) => isOwn(other) && nameWord.test(cell));
}
