import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from '../../../engine/commit/commands.js';
import { chunksOf } from '../../../engine/db/reads.js';
import { Refusal } from '../../../engine/refusal.js';
import type { Store } from '../../../engine/store.js';
import { minuteMs, secondMs } from '../../../engine/time.js';
import { UserError } from '../../../engine/user-error.js';
import { command } from '../../catalogue/commands.js';
import type { Say } from '../read/remedies.js';
import { currencyChanged } from './currency.js';
import type { PlacedRow } from './ids.js';
import type { Plan } from './index.js';
import type { PlacedUser } from './members.js';
import type { Progress } from './progress.js';

/** Firestore asks a new collection to start at 500 operations a second, and a user is two. */
export const realRowsPerSecond = 250;
/** Buyers' orders wait for the commit that they share with these rows. */
const rowsPerBatch = { alone: 400, besideBuyers: 50 };

/** All that a plan, or a part of one, has to write. It is plain data. */
export interface Writes {
  /** What the amounts were read in. */
  readonly currency: string | null;
  readonly stockRun?: number;
  readonly items: readonly PlacedRow[];
  readonly offSale: readonly number[];
  readonly users: readonly PlacedUser[];
}

export interface WriteOptions {
  /** Who the record of changes names. */
  readonly by: string;
  readonly say: Say;
  readonly progress: Progress;
  /** The starting rate, which grows by half every five minutes. Unlimited if left out. */
  readonly rowsPerSecond?: number;
  /** This process is answering buyers meanwhile. */
  readonly isBesideBuyers?: boolean;
}

/** The shop refused a row, or did not say what became of it. */
export class Stopped extends UserError {
  constructor(readonly refusal: Refusal) {
    super(`The import stopped (${refusal.code}). Run it again to finish.`);
  }
}

export function checkLanded(outcome: unknown): void {
  if (outcome instanceof Refusal) throw new Stopped(outcome);
}

/** `order` is that in which the new rows are to be written. */
export function writesOf(plan: Plan, order: <Row>(rows: readonly Row[]) => Row[]): Writes {
  return {
    currency: plan.currency.after,
    stockRun: plan.items.stock?.run,
    items: order(plan.items.added).concat(plan.items.updated),
    offSale: plan.items.sizeless.concat(plan.takesMissingOffSale ? plan.items.missing : []),
    users: order(plan.users.added).concat(plan.users.updated),
  };
}

/**
 * Rows go through the shop's own committer, so each lands whole, with its share of the running
 * totals, or not at all. That is why an interrupted import only needs running again.
 */
export class RowWriter {
  constructor(
    private readonly store: Store,
    private readonly writes: Writes,
    private readonly options: WriteOptions,
  ) {}

  async items(): Promise<void> {
    const { items, offSale, currency, stockRun } = this.writes;
    const { by } = this.options;
    await this.#stage('Items', items, ({ isNew, isUncounted, ...row }) =>
      command('importItem', {
        row,
        by,
        isNew,
        currency,
        stockRun: isUncounted ? undefined : stockRun,
      }),
    );
    await this.#stage('Taking off sale', offSale, (itemId) =>
      command('editItem', { itemId, edit: { onSale: false }, by }),
    );
  }

  users(commandFor: (row: PlacedUser) => Promise<Command>): Promise<void> {
    return this.#stage('Users', this.writes.users, commandFor);
  }

  /** A long import must notice a reset, a newer format or another currency, and keep its clock right. */
  async checkShop(): Promise<void> {
    const { store, writes, options } = this;
    // Every request here would wait for the settings to be read again.
    if (!options.isBesideBuyers) store.meta.outdate();
    const { resetting, currency } = await store.meta.get();
    if (resetting) throw new UserError('The shop is being reset.');
    if (currency === writes.currency) return;
    // Another instance may have set it a moment ago.
    store.meta.outdate();
    const now = (await store.meta.get()).currency;
    if (now !== writes.currency) throw currencyChanged(now, writes.currency, options.say);
  }

  async #stage<Row>(
    name: string,
    rows: readonly Row[],
    commandFor: (row: Row) => Command | Promise<Command>,
  ): Promise<void> {
    const { progress, rowsPerSecond = Infinity, isBesideBuyers } = this.options;
    const advance = progress(name, rows.length);
    const startedAtMs = Date.now();
    const commit = async (commands: Command[]): Promise<void> => {
      const rate = rowsPerSecond * 1.5 ** Math.floor((Date.now() - startedAtMs) / (5 * minuteMs));
      const pace = sleep((commands.length / rate) * secondMs);
      await this.checkShop();
      const outcomes = await Promise.all(commands.map((each) => this.store.submit(each)));
      if (outcomes.some((outcome) => outcome instanceof Refusal)) await this.checkShop();
      for (const outcome of outcomes) checkLanded(outcome);
      advance(commands.length);
      await pace;
    };

    // One batch's passwords are hashed while the batch before it commits.
    let ready: Command[] = [];
    for (const chunk of chunksOf(rows, rowsPerBatch[isBesideBuyers ? 'besideBuyers' : 'alone'])) {
      const next = Promise.all(chunk.map(async (row) => commandFor(row)));
      [ready] = await Promise.all([next, commit(ready)]);
    }
    if (ready.length > 0) await commit(ready);
  }
}
