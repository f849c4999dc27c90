import { inWords, maxMoneyInSale } from '../../sales/money.js';
import type { Store } from '../../../engine/store.js';
import { readTally } from '../../orders/queries/stats.js';
import { UserError } from '../../../engine/user-error.js';
import type { Plan } from './apply.js';
import { planCurrency } from './currency.js';
import type { Files, ReadOptions, UserRow } from '../read/types.js';
import { planItems } from './items.js';
import { planUsers } from './users.js';
import type { Progress } from './progress.js';
import { sayFor } from '../read/remedies.js';

/** A `currency` here is the one to give the shop. */
export interface PlanOptions extends Pick<ReadOptions, 'currency' | 'setStock' | 'via'> {
  readonly keepAmounts?: boolean;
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
  if ((await store.meta.get()).resetting) {
    throw new UserError(`A reset of this shop has not finished. ${say('finishReset')}.`);
  }
  const tally = await readTally(reads);
  const currency = await planCurrency(store, files.currency, options, tally.funded > 0, say);
  const userRows = await withRoot(files.users?.rows ?? []);
  const users = await planUsers(reads, files.users?.file ?? '', userRows, progress, say);
  const funded = users.added.reduce((sum, row) => sum + row.balance, tally.funded);
  if (funded > maxMoneyInSale) {
    throw new UserError(
      `All balances together may not pass ${inWords(maxMoneyInSale, files.currency)}. Nothing was written.`,
    );
  }
  const items = await planItems(store, files.items, options.setStock);
  return { say, currency, users, items, takesMissingOffSale: options.missing === 'off-sale' };
}
