import { listingOf, type Item, type Listing } from '../../catalogue/model.js';
import { stockRunOf } from '../../catalogue/rules/counts.js';
import { changesInRow } from '../../catalogue/rules/items.js';
import type { Store } from '../../../engine/store.js';
import { catalogueShape, items } from '../../catalogue/documents.js';
import { existingItems } from '../../catalogue/queries.js';
import { Report, type Aside, type ItemRow, type Sheet } from '../read/index.js';
import { ImportRefused } from './refused.js';
import { placeRows, type PlacedRow } from './ids.js';
import { findSizeless } from './sizeless.js';
import { planStock, type StockPlan } from './stock.js';
import { noChanges, type Changes } from './users.js';

export interface ItemChanges extends Changes<PlacedRow> {
  /** Every row, in the file's order. */
  readonly rows: PlacedRow[];
  /** The ids of the items that are on sale and that the file lacks. */
  readonly missing: number[];
  /** Others that it lacks, which its sizes replace. They always go off sale. */
  readonly sizeless: number[];
  readonly notes: string[];
  /** The rows that only the comparison could leave out. */
  readonly asides: Aside[];
  /** Only if the import sets stock. */
  readonly stock?: StockPlan;
  /** The items that its rows are, as they stand. */
  readonly existing?: ReadonlyMap<number | undefined, Item | undefined>;
}

export async function planItems(
  store: Store,
  sheet?: Sheet<ItemRow>,
  setStock = false,
): Promise<ItemChanges> {
  if (!sheet)
    return {
      ...noChanges<PlacedRow>(),
      rows: [],
      missing: [],
      sizeless: [],
      notes: [],
      asides: [],
    };
  const run = setStock ? stockRunOf(await store.meta.get()) : undefined;
  const catalogue = await readCatalogue(store);
  const changes = noChanges<PlacedRow>();
  const report = new Report(sheet.file, sheet.via);
  const rows = placeRows(sheet.rows, catalogue, report);
  if (report.problemCount > 0) throw new ImportRefused(report.problems, report.problemCount);

  const existing = await existingItems(
    store.reads,
    rows.filter((row) => !row.isNew),
  );
  const byId = new Map(existing.map((item) => [item?.id, item]));
  const stock = run === undefined ? undefined : { run, changes: [] };
  for (const row of rows) {
    const item = byId.get(row.id);
    if (!item) {
      changes.added.push(row);
      continue;
    }
    const news = changesInRow(item, row);
    const setsStock = stock && !row.isUncounted && planStock(stock, item, row, report);
    if (!stock && !row.isUncounted && row.stock !== (item.count?.units ?? item.imported))
      changes.ignored.push(row);
    if (setsStock) changes.updated.push({ ...row, soldBefore: listingOf(item).sold });
    else if (Object.keys(news).length > 0) changes.updated.push(row);
    else changes.unchanged++;
    if (item.details?.onSale === false && row.onSale !== false && !('onSale' in news)) {
      report.note('the item is off sale, and stays so. Put it on sale in the console.', row.line);
    }
  }
  const unlisted = catalogue.filter(
    ({ id, details }) => !byId.has(id) && details?.onSale !== false,
  );
  const sizeless = new Set(findSizeless(rows, unlisted, report));
  return {
    ...changes,
    rows,
    existing: byId,
    missing: unlisted.flatMap(({ id }) => (sizeless.has(id) ? [] : id)),
    sizeless: [...sizeless],
    notes: report.listNotes(),
    asides: report.asides,
    ...(stock && { stock }),
  };
}

async function readCatalogue(store: Store): Promise<readonly Listing[]> {
  // Loading a catalogue for the first time saves a snapshot of it, and a plan must write nothing.
  if (await store.reads.isEmpty(items)) return [];
  return (await store.mirror(catalogueShape).exact()).all();
}
