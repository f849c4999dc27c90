import { Refusal } from '../../../engine/refusal.js';
import type { Store } from '../../../engine/store.js';
import { UserError } from '../../../engine/user-error.js';
import { command } from '../../catalogue/commands.js';
import { listingOf, type Item } from '../../catalogue/model.js';
import { isCounted, stockAfter } from '../../catalogue/rules/counts.js';
import type { Report } from '../read/index.js';
import type { PlacedRow } from './ids.js';

const maxListedIds = 10;

/** What an import that sets stock would do to the items that the shop has. */
export interface StockPlan {
  readonly run: number;
  readonly changes: { line: number; id: number; from: number; to: number }[];
}

/**
 * Says whether the row must be written. One whose stock is right already must be too, or a repeat
 * would take it for a row that had not landed.
 */
export function planStock(plan: StockPlan, item: Item, row: PlacedRow, report: Report): boolean {
  const { line, id } = row;
  const count = { run: plan.run, units: row.stock };
  const to = stockAfter(item, count);
  if (to !== item.stock) plan.changes.push({ line, id, from: item.stock, to });
  if (to > row.stock) {
    report.note(
      'warning: buyers in their turn hold more units than the row has. Those units stay in stock.',
      line,
    );
  } else if (to < row.stock) {
    report.note(
      'this stock was set before the import was cut off, and what has sold since stays sold.',
      line,
    );
  } else if (to > item.stock && listingOf(item).sold > 0) {
    report.note(
      'warning: the item has sold units, and its stock goes up. If the file is older than those sales, they would be sold twice.',
      line,
    );
  }
  return to !== item.stock || !isCounted(item, count);
}

/** The last step of an import that sets stock. Until it is taken, the same rows are a repeat. */
export async function finishStock(store: Store, run: number | undefined): Promise<void> {
  if (run === undefined) return;
  const over = await store.submit(command('finishStockRun', { run }));
  store.meta.outdate();
  if (over instanceof Refusal) {
    throw new UserError(`The import stopped (${over.code}). Import the file again to finish.`);
  }
  if (over.length === 0) return;
  const ids = over.slice(0, maxListedIds).join(', ') + (over.length > maxListedIds ? ', …' : '');
  throw new UserError(
    `The rows are imported, but buyers in their turn held more of item ${ids} than the file has, so those units are still on sale. ` +
      'Take such items off sale if you do not have the units. Import the file again when the turns have ended, which brings no sold unit back.',
  );
}
