import type { Draft, Meta } from '../../../engine/pure.js';
import { settingsKey } from '../../sales/documents.js';
import { saleNumberOf } from '../../sales/model.js';
import { items } from '../documents.js';
import { listingOf, type Count, type Item } from '../model.js';

// An import may set the units that an item has left. Doing that twice would bring back what was
// sold in between, so such imports are numbered, and one that is cut off keeps its number.

declare module '../../../engine/db/meta.js' {
  interface Meta {
    /** How many imports that set stock have finished. */
    readonly stockRunsFinished?: number;
    /** Items whose stock the one under way could not lower, since buyers in line held it. */
    readonly heldOverCount?: readonly number[];
  }
}

const maxHeldOverCount = 100;

/** The next sale moves it on too, so that a run that was given up does not last for ever. */
export function stockRunOf(meta: Meta): number {
  return saleNumberOf(meta) + (meta.stockRunsFinished ?? 0);
}

/** Returns the items on sale that still have more than their count. With any, the run goes on. */
export function finishStockRun(draft: Draft, { run }: { run: number }): number[] {
  const meta = draft.get(settingsKey);
  if (!meta || stockRunOf(meta) !== run) return [];
  const { stockRunsFinished = 0, heldOverCount = [] } = meta;
  draft.need(heldOverCount.map((id) => items.key(id)));
  const over = heldOverCount.filter((id) => {
    const item = draft.get(items.key(id));
    return (
      item?.count?.run === run && item.stock > item.count.units && item.details?.onSale !== false
    );
  });
  if (over.length > 0) return over;
  draft.set(settingsKey, { ...meta, stockRunsFinished: stockRunsFinished + 1, heldOverCount: [] });
  return [];
}

/** Whether this count, or a later one, has set the item's stock. */
export function isCounted({ count }: Item, { run, units }: Count): boolean {
  return !!count && (count.run > run || (count.run === run && count.units === units));
}

/**
 * A count that comes a second time can only lower the stock, and none takes what is held in line.
 * `soldBefore` is what had sold when the import was planned. What has sold since was counted too.
 */
export function stockAfter(item: Item, count: Count, soldBefore: number = Infinity): number {
  if (item.count && item.count.run > count.run) return item.stock;
  const left = count.units - Math.max(listingOf(item).sold - soldBefore, 0);
  const wanted = isCounted(item, count) ? Math.min(item.stock, count.units) : left;
  return Math.max(wanted, item.hold?.units ?? 0);
}

/** The count that the item is to remember. */
export function keepCount(draft: Draft, item: Item, count: Count): Count | undefined {
  const meta = (item.hold?.units ?? 0) > count.units ? draft.get(settingsKey) : undefined;
  if (meta) {
    const heldOverCount = [...new Set(meta.heldOverCount).add(item.id)].slice(-maxHeldOverCount);
    draft.set(settingsKey, { ...meta, heldOverCount });
  }
  return isCounted(item, count) ? item.count : count;
}
