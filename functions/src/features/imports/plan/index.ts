import { inWords, maxMoneyInSale } from '../../sales/money.js';
import type { Store } from '../../../engine/store.js';
import { readTally } from '../../orders/queries/stats.js';
import { UserError } from '../../../engine/user-error.js';
import { planCurrency, type CurrencyPlan } from './currency.js';
import type { Files, ReadOptions, UserRow } from '../read/types.js';
import { planItems, type ItemChanges } from './items.js';
import { erasureWarning, type PlacedUser } from './members.js';
import { planUsers, type Changes } from './users.js';
import type { Progress } from './progress.js';
import { sayFor } from '../read/remedies.js';

export interface Plan {
  readonly currency: CurrencyPlan;
  readonly users: Changes<PlacedUser> & { readonly warning?: string };
  readonly items: ItemChanges;
  readonly takesMissingOffSale: boolean;
}

/** A `currency` here is the one to give the shop. */
export interface PlanOptions extends Pick<ReadOptions, 'currency' | 'setStock' | 'via'> {
  readonly keepAmounts?: boolean;
  /** A user who exists counts as unchanged, and no password is tried against theirs. */
  readonly addsUsersOnly?: boolean;
  /** What becomes of the items that the file lacks. */
  readonly missing?: 'keep' | 'off-sale';
}

/** Compares the files with the shop. Writes nothing. `withRoot` settles root's row. */
export async function planFiles(
  store: Store,
  files: Files,
  withRoot: (rows: readonly UserRow[]) => Promise<readonly UserRow[]>,
  progress: Progress,
  options: PlanOptions = {},
): Promise<Plan> {
  const { reads } = store;
  const say = sayFor(options.via);
  store.meta.outdate();
  const meta = await store.meta.get();
  if (meta.resetting) {
    throw new UserError(`A reset of this shop has not finished. ${say('finishReset')}.`);
  }
  const tally = await readTally(reads);
  const currency = await planCurrency(store, files.currency, options, tally.funded > 0, say);
  const userRows = await withRoot(files.users?.rows ?? []);
  const users = await planUsers(
    reads,
    files.users?.file ?? '',
    userRows,
    progress,
    say,
    options.addsUsersOnly,
  );
  const funded = users.added.reduce((sum, row) => sum + row.balance, tally.funded);
  if (funded > maxMoneyInSale) {
    throw new UserError(
      `All balances together may not pass ${inWords(maxMoneyInSale, files.currency)}. Nothing was written.`,
    );
  }
  const items = await planItems(store, files.items, options.setStock);
  return {
    currency,
    users: { ...users, warning: erasureWarning(meta, users) },
    items,
    takesMissingOffSale: options.missing === 'off-sale',
  };
}
