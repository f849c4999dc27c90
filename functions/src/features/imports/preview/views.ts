import { Notes } from '../../../csv/notes.js';
import { rootId } from '../../../engine/root.js';
import type { Store } from '../../../engine/store.js';
import { catalogueShape } from '../../catalogue/documents.js';
import type { Item } from '../../catalogue/model.js';
import { changesInRow } from '../../catalogue/rules/items.js';
import type { PlacedRow } from '../plan/ids.js';
import type { Plan } from '../plan/index.js';
import type { ItemChanges } from '../plan/items.js';
import { writesOf } from '../plan/write.js';
import type { Aside, Files, Sheet } from '../read/index.js';
import { capital, sayFor } from '../read/remedies.js';
import type { Preview } from '../schemas.js';

type ItemView = Preview['items'][number];
type SheetView = Pick<Preview, 'format' | 'encoding' | 'columns' | 'fields' | 'notes' | 'asides'>;

export function sheetView({ understood, asides }: Sheet<unknown>): SheetView {
  const { format, encoding, fileColumns, mappable, notes } = understood;
  return { format, encoding, columns: fileColumns, fields: mappable, notes, asides };
}

/** As the item will be, which is not always as the row has it: an edit in the console may stand. */
function itemView(row: PlacedRow, item: Item | undefined, stockAfter?: number): ItemView {
  const edit = item ? changesInRow(item, row) : row;
  const after = { ...item?.details, name: item?.name, price: item?.price, ...edit };
  const [price, stock] = [after.price ?? 0, stockAfter ?? (item ?? row).stock];
  const isChanged = Object.keys(edit).length > 0 || stockAfter !== undefined;
  return {
    line: row.line,
    id: row.id,
    change: item ? (isChanged ? 'changed' : 'same') : 'new',
    name: after.name ?? undefined,
    product: after.product ?? undefined,
    variant: after.variant ?? undefined,
    position: after.position ?? undefined,
    sku: after.sku ?? undefined,
    image_url: after.imageUrl ?? undefined,
    price,
    stock,
    on_sale: after.onSale !== false,
    price_before: item?.price === price ? undefined : item?.price,
    stock_before: item?.stock === stock ? undefined : item?.stock,
  };
}

export function itemViews({ rows, existing, stock }: ItemChanges): ItemView[] {
  const stocks = new Map(stock?.changes.map(({ id, to }) => [id, to]));
  return rows.map((row) => itemView(row, existing?.get(row.id), stocks.get(row.id)));
}

/** Without those that the file has off sale, but that were put on sale in the shop and stay so. */
export function asideViews(asides: readonly Aside[], items: readonly ItemView[]): Aside[] {
  const byLine = Map.groupBy(items, ({ line }) => line);
  // A product may have a line of its own, above its variants.
  const byName = Map.groupBy(items, ({ name }) => name);
  const staysOnSale = ({ line, name }: Aside): boolean =>
    !!(byLine.get(line) ?? byName.get(name))?.every(({ on_sale }) => on_sale);
  return asides
    .filter((aside) => aside.fate !== 'off_sale' || !staysOnSale(aside))
    .sort((a, b) => a.line - b.line);
}

export async function takenOffSaleViews(
  store: Store,
  plan: Plan,
): Promise<Preview['taken_off_sale']> {
  const { offSale } = writesOf(plan, () => []);
  if (offSale.length === 0) return [];
  const catalogue = await store.mirror(catalogueShape).current();
  return offSale.map((id) => {
    const item = catalogue.get(id);
    return { id, name: item?.name ?? undefined, variant: item?.details?.variant };
  });
}

export function userViews({ added }: Plan['users']): Preview['users'] {
  return added.map(({ line, username, email, balance }) => ({
    line,
    username,
    is_member: !!email,
    balance,
  }));
}

/** What comparing the file with the shop has shown. */
export function notesOn(files: Files, { currency, items, users }: Plan): string[] {
  const notes = new Notes();
  const noteAll = (rows: readonly { line: number }[], text: string): void => {
    for (const { line } of rows) notes.note(text, line);
  };
  const setStock = capital(sayFor('console')('setStock'));
  const roots = files.users?.rows.filter(({ id }) => id === rootId) ?? [];
  noteAll(items.ignored, `the shop keeps its own count of this stock. ${setStock} to replace it.`);
  const backOnSale = items.rows.filter(
    (row) => row.onSale === false && itemView(row, items.existing?.get(row.id)).on_sale,
  );
  noteAll(
    backOnSale,
    'warning: the file has the item off sale, but it was put on sale in the shop, and stays so.',
  );
  noteAll(users.ignored, 'the buyer keeps their balance. Credit or debit them to change it.');
  noteAll(
    users.erased,
    'the buyer has been erased, so the row is skipped. Delete it from the file.',
  );
  noteAll(roots, "root's row is skipped. An upload never changes root.");
  return [
    ...[currency.warning, users.warning].flatMap((text) => (text ? `warning: ${text}` : [])),
    ...items.notes,
    ...notes.listNotes(),
  ];
}
