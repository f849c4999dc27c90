import { noProgress } from '#functions/imports';
import { rootId, rootUsername, type SaleEdit } from '#functions/shop';
import { existingUsers, prepareSale, type HashCost, type Store } from '#functions/store';
import { applyPlan, applySettings, planImport } from './index.js';

interface EmptyOptions {
  readonly isReal: boolean;
  readonly hashCost: HashCost;
  readonly by: string;
  readonly settings?: SaleEdit;
}

/**
 * Makes a shop that has only root, and is hidden until it is published from the console. Returns
 * false, and changes nothing, if there is a root already.
 */
export async function openEmptyShop(store: Store, options: EmptyOptions): Promise<boolean> {
  const { isReal, hashCost, by, settings } = options;
  const [root] = (await existingUsers(store.reads, [{ id: rootId, username: rootUsername }])).byId;
  if (root) return false;
  const { currency } = await store.meta.get();
  const plan = await planImport(store, { currency }, isReal, noProgress);
  // Root comes last, so a run that is cut off is simply repeated.
  await prepareSale(store, hashCost);
  await applySettings(store, { ...settings, hidden: true }, by);
  await applyPlan(store, plan, { hashCost, by, progress: noProgress });
  return true;
}
