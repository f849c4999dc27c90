import { spread } from '../../../engine/db/spread.js';
import type { Store } from '../../../engine/store.js';
import { command } from '../../accounts/commands.js';
import { hashPassword } from '../../accounts/login/passwords.js';
import { catalogueShape } from '../../catalogue/documents.js';
import { changeSettings } from '../../catalogue/queries.js';
import { liveOrderShape } from '../../orders/documents.js';
import { toShipShape } from '../../orders/to-ship.js';
import type { HashCost } from '../../sales/documents.js';
import { prepareSale } from '../../sales/reset.js';
import type { SaleEdit } from '../../sales/rules/settings.js';
import { sayFor } from '../read/remedies.js';
import type { Plan } from './index.js';
import { checkLanded, RowWriter, writesOf, type WriteOptions } from './write.js';

interface ApplyOptions extends Pick<WriteOptions, 'by' | 'progress' | 'rowsPerSecond'> {
  readonly hashCost: HashCost;
}

/** Writes a whole plan at one go, as the command does. The console's goes in parts. */
export async function applyPlan(store: Store, plan: Plan, options: ApplyOptions): Promise<void> {
  const { hashCost, by } = options;
  const writes = writesOf(plan, spread);
  const writer = new RowWriter(store, writes, { ...options, say: sayFor('command') });
  await prepareSale(store, writes.users.length > 0 ? hashCost : undefined);
  if (plan.currency.edit) await applySettings(store, plan.currency.edit, by);

  await store.mirror(catalogueShape).current();
  // While there are few buyers to read.
  await store.mirror(liveOrderShape).save();
  await store.mirror(toShipShape).save();
  await writer.items();
  await store.mirror(catalogueShape).save();
  await writer.users(async ({ password, ...row }) =>
    command('importUser', {
      row,
      passwordHash: row.email ? null : await hashPassword(password, hashCost),
      currency: writes.currency,
    }),
  );
  await writer.checkShop();
}

export async function applySettings(store: Store, edit: SaleEdit, by: string): Promise<void> {
  checkLanded(await store.submit(await changeSettings(store, { edit, by })));
  store.meta.outdate();
}
