import { digest, Refusal, type Draft, type Outcome } from '../../../engine/pure.js';
import { isAmount } from '../../sales/money.js';
import { items, skus, texts } from '../documents.js';
import { maxStock, type Details, type Item, type ItemChange } from '../model.js';
import { keepCount, stockAfter } from './counts.js';
import { newsIn, textId, wireNames, withEdit, type DetailsEdit } from './details.js';

/** Ids that the shop makes count up from here: clear of those that people type, within 32 bits. */
export const firstMadeId = 1_000_000_001;
const maxRecordedText = 200;

export const unitsAreHeld = new Refusal('ITEM_OUT_OF_STOCK', 'the rest is held for buyers in line');

export interface ItemEdit extends DetailsEdit {
  readonly name?: string | null;
  readonly price?: number;
  /** Negative to withdraw unsold units. */
  readonly addStock?: number;
}

export interface NewItem extends DetailsEdit {
  readonly id: number;
  readonly price: number;
  readonly stock: number;
  readonly name?: string | null;
}

/** A row of a file. It needs no price if the item exists. */
export type FileItem = Omit<NewItem, 'price'> & {
  readonly price?: number;
  /** If the row sets stock: the units that had sold when the import was planned. */
  readonly soldBefore?: number;
};

export function saveItem(draft: Draft, item: Item): void {
  const { stock, hold } = item;
  if (!isAmount(stock)) throw new Error(`Refusing a stock of ${String(stock)}`);
  if (hold && hold.units > stock) throw new Error(`Refusing to hold ${hold.units} of ${stock}`);
  draft.set(items.key(item.id), item);
}

export function editItem(draft: Draft, itemId: number, edit: ItemEdit, by: string): Outcome<Item> {
  const item = draft.get(items.key(itemId));
  if (!item) return new Refusal('ITEM_NOT_FOUND');
  const { name = item.name, price = item.price, addStock = 0 } = edit;
  const hasNews = Object.keys(newsIn(item.details, edit)).length > 0;
  const changes = hasNews || name !== item.name || price !== item.price || addStock !== 0;
  return changes ? change(draft, item, edit, by) : item;
}

function change(draft: Draft, item: Item, edit: ItemEdit, by: string): Outcome<Item> {
  const { name = item.name, price = item.price, addStock = 0 } = edit;
  if (item.imported + item.added + addStock > maxStock) {
    return new Refusal('AMOUNT_TOO_LARGE', `an item holds at most ${maxStock} units`);
  }
  if (item.stock + addStock < 0) return new Refusal('ITEM_OUT_OF_STOCK');
  if (item.stock + addStock < (item.hold?.units ?? 0)) return unitsAreHeld;
  const news = newsIn(item.details, edit);
  const edited = {
    ...item,
    name,
    price,
    details: keepDetails(draft, item.details, news),
    stock: item.stock + addStock,
    revision: item.revision + 1,
    added: item.added + addStock,
  };
  saveItem(draft, edited);
  const set = Object.entries(news).map(([field, value]) => [
    wireNames[field as keyof DetailsEdit],
    typeof value === 'string' && field === 'description'
      ? value.slice(0, maxRecordedText).toWellFormed()
      : value,
  ]);
  const recorded = { kind: 'item', itemId: item.id, addStock, price, name } as const;
  draft.record<ItemChange>(
    set.length > 0 ? { ...recorded, set: Object.fromEntries(set) as never } : recorded,
    by,
  );
  return edited;
}

function keepDetails(
  draft: Draft,
  old: Details | undefined,
  edit: DetailsEdit,
): Details | undefined {
  if (edit.description) draft.set(texts.key(textId(edit.description)), { text: edit.description });
  return withEdit(old, edit);
}

function blankItem({ id, price }: NewItem): Item {
  const counts = { stock: 0, revision: 0, imported: 0, added: 0 };
  return { id, price, name: null, ...counts, filePrice: price, fileName: null };
}

/** Its stock is recorded as a restock. If the id `mayMove`, it takes the next free one. */
export function addItem(draft: Draft, row: NewItem, mayMove: boolean, by: string): Outcome<Item> {
  let { id } = row;
  for (let taken = draft.get(items.key(id)); taken; taken = draft.get(items.key(++id))) {
    if (!mayMove) return new Refusal('ITEM_EXISTS', `id: there is an item ${id}`);
  }
  return change(draft, blankItem({ ...row, id }), { ...row, addStock: row.stock }, by);
}

/** For two requests that race to give one SKU to two items, and so see neither in the catalogue. */
export function claimSku(draft: Draft, item: Outcome<Item>, sku?: string | null): Outcome<Item> {
  if (item instanceof Refusal || !sku) return item;
  const key = skus.key(digest(sku));
  const otherId = draft.get(key)?.itemId ?? item.id;
  draft.set(key, { itemId: item.id });
  return otherId !== item.id && draft.get(items.key(otherId))?.details?.sku === sku
    ? skuTaken(otherId)
    : item;
}

export function skuTaken(itemId: number): Refusal {
  return new Refusal('ITEM_EXISTS', `sku: item ${itemId} has it`);
}

/** What the row says that the last import did not. */
export function changesInRow(item: Item, row: FileItem): ItemEdit {
  return {
    ...(row.price !== undefined && row.price !== item.filePrice && { price: row.price }),
    ...(row.name && row.name !== item.fileName && { name: row.name }),
    ...newsIn(item.fileDetails, row),
  };
}

export interface ImportTerms {
  /** The id was made for this row, and so must not have gone to another since. */
  readonly isNew?: boolean;
  /** Given if the import sets stock. */
  readonly stockRun?: number;
}

/** An item that exists takes what has changed in the file, but its stock only in a `stockRun`. */
export function importItem(
  draft: Draft,
  row: FileItem,
  by: string,
  { isNew, stockRun }: ImportTerms = {},
): Outcome<Item> {
  const known = draft.get(items.key(row.id));
  if (known && isNew && identityOf({ ...known.details, name: known.name }) !== identityOf(row)) {
    return new Refusal('ITEM_EXISTS', `item ${row.id} was added meanwhile`);
  }
  const before = known ?? firstImport(draft, row);
  if (before instanceof Refusal) return before;
  const count = stockRun === undefined ? undefined : { run: stockRun, units: row.stock };
  const addStock = count ? stockAfter(before, count, row.soldBefore) - before.stock : 0;
  const item = known
    ? editItem(draft, row.id, { ...changesInRow(known, row), addStock }, by)
    : before;
  if (item instanceof Refusal) return item;
  const saved = {
    ...item,
    filePrice: row.price ?? item.filePrice,
    fileName: row.name ?? item.fileName,
    fileDetails: withEdit(item.fileDetails, row),
    ...(count && { count: keepCount(draft, item, count) }),
  };
  saveItem(draft, saved);
  return saved;
}

function firstImport(draft: Draft, row: FileItem): Outcome<Item> {
  const { price, stock, name = null } = row;
  if (price === undefined) return new Refusal('ITEM_NOT_FOUND');
  return {
    ...blankItem({ ...row, price }),
    ...{ name, stock, revision: 1, imported: stock },
    details: keepDetails(draft, undefined, row),
  };
}

function identityOf({ sku, product, variant, name }: DetailsEdit & Pick<NewItem, 'name'>): string {
  return JSON.stringify(sku ?? [product ?? name, variant]);
}
