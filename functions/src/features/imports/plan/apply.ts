import { setTimeout as sleep } from 'node:timers/promises';
import { hashPassword } from '../../accounts/login/passwords.js';
import { Refusal } from '../../../engine/refusal.js';
import { minuteMs, secondMs } from '../../../engine/time.js';
import type { SaleEdit } from '../../sales/rules/settings.js';
import type { Command } from '../../../engine/commit/commands.js';
import { chunksOf } from '../../../engine/db/reads.js';
import { spread } from '../../../engine/db/spread.js';
import type { Store } from '../../../engine/store.js';
import { catalogueShape } from '../../catalogue/documents.js';
import { changeSettings } from '../../catalogue/queries.js';
import { liveOrderShape } from '../../orders/documents.js';
import { toShipShape } from '../../orders/to-ship.js';
import type { HashCost } from '../../sales/documents.js';
import { prepareSale } from '../../sales/reset.js';
import { commandMaker } from '../../../engine/commit/commands.js';
import type { commands as ofAccounts } from '../../accounts/commands.js';
import type { commands as ofCatalogue } from '../../catalogue/commands.js';
import type { PlacedUser } from './members.js';
import { UserError } from '../../../engine/user-error.js';
import { currencyChanged, type CurrencyPlan } from './currency.js';
import type { ItemChanges } from './items.js';
import type { Changes } from './users.js';
import type { Progress } from './progress.js';
import type { Say } from '../read/remedies.js';

const command = commandMaker<typeof ofCatalogue & typeof ofAccounts>();
const rowsPerBatch = 400;

export interface Plan {
  readonly say: Say;
  readonly currency: CurrencyPlan;
  readonly users: Changes<PlacedUser>;
  readonly items: ItemChanges;
  readonly takesMissingOffSale: boolean;
}

export interface ApplyOptions {
  readonly hashCost: HashCost;
  /** Who the record of changes names. */
  readonly by: string;
  readonly progress: Progress;
  /** The starting rate, which grows by half every five minutes. Unlimited if left out. */
  readonly rowsPerSecond?: number;
}

/**
 * Rows go through the shop's own committer, so each lands whole, with its share of the running
 * totals, or not at all. That is why an interrupted import only needs running again.
 */
export async function applyPlan(store: Store, plan: Plan, options: ApplyOptions): Promise<void> {
  const { hashCost, by } = options;
  const currency = plan.currency.after;
  const users = spread(plan.users.added).concat(plan.users.updated);
  const items = spread(plan.items.added).concat(plan.items.updated);
  await prepareSale(store, users.length > 0 ? hashCost : undefined);
  if (plan.currency.edit) await applySettings(store, plan.currency.edit, by);
  const stage = <Row>(...what: Stage<Row>): Promise<void> => write(store, plan, options, ...what);

  await store.mirror(catalogueShape).current();
  // While there are few buyers to read.
  await store.mirror(liveOrderShape).save();
  await store.mirror(toShipShape).save();
  await stage('Items', items, ({ isNew, ...row }) =>
    command('importItem', { row, by, isNew, currency, stockRun: plan.items.stock?.run }),
  );
  await stage('Taking off sale', plan.takesMissingOffSale ? plan.items.missing : [], (itemId) =>
    command('editItem', { itemId, edit: { onSale: false }, by }),
  );
  await store.mirror(catalogueShape).save();
  await stage('Users', users, async ({ password, ...row }) =>
    command('importUser', {
      row,
      passwordHash: row.email ? null : await hashPassword(password, hashCost),
      currency,
    }),
  );
  await checkShop(store, plan);
}

export async function applySettings(store: Store, edit: SaleEdit, by: string): Promise<void> {
  checkLanded(await store.submit(await changeSettings(store, { edit, by })));
  store.meta.outdate();
}

function checkLanded(outcome: unknown): void {
  if (!(outcome instanceof Refusal)) return;
  throw new UserError(`The import stopped (${outcome.code}). Run it again to finish.`);
}

/** A long import must notice a reset, a newer format or another currency, and keep its clock right. */
async function checkShop(store: Store, { currency: { after }, say }: Plan): Promise<void> {
  store.meta.outdate();
  const { resetting, currency } = await store.meta.get();
  if (resetting) throw new UserError('The shop is being reset.');
  if (currency !== after) throw currencyChanged(currency, after, say);
}

type Stage<Row> = [
  name: string,
  rows: readonly Row[],
  commandFor: (row: Row) => Command | Promise<Command>,
];

async function write<Row>(
  store: Store,
  plan: Plan,
  { progress, rowsPerSecond = Infinity }: ApplyOptions,
  ...[stage, rows, commandFor]: Stage<Row>
): Promise<void> {
  const advance = progress(stage, rows.length);
  const startedAtMs = Date.now();
  const commit = async (commands: Command[]): Promise<void> => {
    const rate = rowsPerSecond * 1.5 ** Math.floor((Date.now() - startedAtMs) / (5 * minuteMs));
    const pace = sleep((commands.length / rate) * secondMs);
    await checkShop(store, plan);
    const outcomes = await Promise.all(commands.map((each) => store.submit(each)));
    if (outcomes.some((outcome) => outcome instanceof Refusal)) await checkShop(store, plan);
    outcomes.forEach(checkLanded);
    advance(commands.length);
    await pace;
  };

  // One batch's passwords are hashed while the batch before it commits.
  let ready: Command[] = [];
  for (const chunk of chunksOf(rows, rowsPerBatch)) {
    const next = Promise.all(chunk.map(async (row) => commandFor(row)));
    [ready] = await Promise.all([next, commit(ready)]);
  }
  if (ready.length > 0) await commit(ready);
}
