import type { Listing } from '../../catalogue/model.js';
import { firstMadeId, type FileItem } from '../../catalogue/rules/items.js';
import { show } from '../../../csv/messages.js';
import type { ItemRow, Report } from '../read/index.js';
import type { Say } from '../read/remedies.js';

/** No shop has made more ids than this. A barcode used as an id is far above. */
const mostMadeIds = 10_000_000;

const noPrice =
  'The shop has no such item, and a new one needs a price. Correct its id, SKU or name, or give it a price.';

export interface PlacedRow extends FileItem {
  readonly line: number;
  /** The id was made for this row just now. */
  readonly isNew?: true;
  /** Its stock only stands in for a count that the file lacks. */
  readonly isUncounted?: true;
}

/** What a row or an item is known by. */
type Marks = Pick<ItemRow, 'sku' | 'product' | 'variant' | 'name' | 'id'>;
type KeyOf = (marks: Marks) => string | null | undefined | false;

function marksOf({ details, name, id }: Listing): Marks {
  return { ...details, name, id };
}

function keyOf(...parts: (string | null | undefined)[]): string {
  return JSON.stringify(parts).normalize();
}

const placeOf: KeyOf = ({ product, variant }) => product && keyOf(product, variant);
const nameOf: KeyOf = ({ name, variant }) => name && keyOf(name, variant);

/**
 * Gives each row the id of the item that it is, or else the lowest free id. Which item a row is
 * does not depend on the order of the rows.
 */
export function placeRows(
  rows: readonly ItemRow[],
  catalogue: readonly Listing[],
  report: Report,
): PlacedRow[] {
  const byId = new Map(catalogue.map((item) => [item.id, item]));
  const bySku = Map.groupBy(catalogue, (item) => item.details?.sku);
  // A number that the shop already knows as a SKU stays one.
  const given = rows.map(({ idIsSku, ...row }): ItemRow => {
    const sku = String(row.id);
    if (idIsSku && bySku.has(sku)) return { ...row, id: undefined, sku };
    return idIsSku ? { ...row, idIsSku } : row;
  });
  const taken = new Set(given.flatMap((row) => row.id ?? []));
  const found = match(given, catalogue, taken, report);

  let free = firstMadeId;
  const placed = given.flatMap((row): PlacedRow | [] => {
    const { line, id: ownId, idIsSku, onlyStock, ...fields } = row;
    const item = ownId === undefined ? found.get(row) : byId.get(ownId);
    if (onlyStock && item) return { line, id: item.id, stock: row.stock };
    if (onlyStock)
      report.leaveOut('the stock of an item that the shop lacks', line, row.name ?? '');
    else if (!item && row.price === undefined) report.refuse(noPrice, line);
    if (!item && row.price === undefined) return [];

    if (ownId !== undefined) {
      const twin = bySku.get(row.sku ?? '')?.find((item) => !taken.has(item.id));
      const clash = clashOf(row, idIsSku === true, report.say, byId.get(ownId), twin);
      if (clash) report.refuse(clash, line);
      return { line, id: ownId, ...fields };
    }
    // A name that is all a row has is kept as its product too, where a live rename cannot lose it.
    const keepsName = isOnlyNamed(row) && (!item || placeOf(marksOf(item)) === nameOf(row));
    const all = keepsName ? { ...fields, product: row.name?.normalize() } : fields;
    if (item) return { line, id: item.id, ...all };
    while (byId.has(free) || taken.has(free)) free++;
    return { line, id: free++, ...all, isNew: true };
  });
  if (placed.length === 0 && rows.length > 0 && report.problemCount === 0) {
    report.refuse('The shop has none of these items. Import the products first, then their stock.');
  }
  return placed;
}

function isOnlyNamed({ sku, product }: Marks): boolean {
  return !sku && !product;
}

/** Adds to `taken` the ids of the items that it finds. */
function match(
  rows: readonly ItemRow[],
  catalogue: readonly Listing[],
  taken: Set<number>,
  report: Report,
): Map<ItemRow, Listing> {
  const found = new Map<ItemRow, Listing>();
  const rivals = new Map<ItemRow, Listing[]>();
  const open = (): ItemRow[] => rows.filter((row) => row.id === undefined && !found.has(row));
  const pass = (ofRow: KeyOf, ofItem: KeyOf = ofRow): void => {
    const free = catalogue.filter((item) => !taken.has(item.id));
    const items = Map.groupBy(free, (item) => ofItem(marksOf(item)));
    for (const [key, [row, another]] of Map.groupBy(open(), ofRow)) {
      const candidates = (key && items.get(key)) || [];
      const [item] = candidates;
      if (!row || another || !item) continue;
      if (candidates.length > 1) rivals.set(row, candidates);
      else if (taken.add(item.id)) found.set(row, item);
    }
  };
  const inFile = Map.groupBy(rows, (row) => row.sku);
  const inShop = Map.groupBy(catalogue, (item) => item.details?.sku);
  // A SKU that is shared says nothing about which of its items a row is.
  const ownSku: KeyOf = ({ sku, product }) =>
    sku && inFile.get(sku)?.length === 1 && (!product || inShop.get(sku)?.length === 1) && sku;

  pass((marks) => !isOnlyNamed(marks) && keyOf(marks.sku, marks.product, marks.variant));
  pass(ownSku, ({ sku }) => sku);
  noteMoves(found, catalogue, report);
  pass(placeOf);
  // A file that was read as a plain one gave its numeric SKUs as ids.
  pass(
    ({ sku, name }) => sku && name && keyOf(sku, name),
    ({ sku, id, name }) => !sku && keyOf(String(id), name),
  );
  pass((row) => isOnlyNamed(row) && nameOf(row), placeOf);
  pass((row) => isOnlyNamed(row) && nameOf(row), nameOf);
  // An item that was known by its name alone has gained a SKU or a product.
  pass(nameOf, (item) => !item.sku && placeOf(item));

  for (const row of open()) {
    const [a, b] = rivals.get(row)?.filter((item) => !taken.has(item.id)) ?? [];
    if (!a || !b) continue;
    const advice = 'Add an id column that says which, or give each a SKU of its own.';
    report.refuse(`This row could be item ${a.id} or item ${b.id}. ${advice}`, row.line);
  }
  return found;
}

function noteMoves(
  found: Map<ItemRow, Listing>,
  catalogue: readonly Listing[],
  report: Report,
): void {
  const places = new Set(catalogue.map((item) => placeOf(marksOf(item))));
  for (const [row, item] of found) {
    const place = placeOf(row);
    if (!place || place === placeOf(marksOf(item)) || !places.has(place)) continue;
    report.note(
      "warning: the SKU is one item's, and the product and variant another's. The row goes by its SKU, and so do the stock and the carts.",
      row.line,
    );
  }
}

/** Why a row may not have the id that it gives. `twin` has its SKU, and is no other row's. */
function clashOf(
  row: ItemRow,
  idIsSku: boolean,
  say: Say,
  item?: Listing,
  twin?: Listing,
): string | undefined {
  const byOthers = `${say('noIds')} to match rows by SKU`;
  if (!item) {
    return (
      twin &&
      `The SKU ${show(row.sku ?? '')} is item ${twin.id}'s, but this row would add it again as item ${row.id}. Give it id ${twin.id}, or ${byOthers}.`
    );
  }
  const known = marksOf(item);
  const isMade = item.id >= firstMadeId && item.id < firstMadeId + mostMadeIds;
  if (!isMade || isOnlyNamed(known)) return undefined;
  const agrees: KeyOf[] = [({ sku }) => sku, placeOf, ({ name }) => name];
  const said = agrees.filter((of) => of(row));
  if (said.some((of) => of(row) === of(known)) || (said.length === 0 && !idIsSku)) return undefined;
  return `The shop made id ${item.id} for another item, ${show(known.sku ?? known.product ?? '')}. Give this row another id, or ${byOthers}.`;
}
