import { totalmem } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Pool } from '#cli/load/pool.js';
import { expectOk } from '#cli/load/requests.js';
import { dayMs } from '#functions/shop';
import { command, propagationMs, type HashCost } from '#functions/store';
import { generateItems, generateUsers, type Lab, type LabSale, type SaleData } from '../lab/lab.js';
import { Scheduler } from '../lab/scheduler.js';
import type { Ceiling } from './ceiling.js';
import { logIn } from './crowd.js';
import type { Fleet } from './fleet.js';
import type { Results } from './results.js';

export const crowdSize = 5_000;
export const hotItemId = 1;
const usualWindowSeconds = 3_600;
export const plenty = 1_000_000;
/** One for every ten buyers. */
export const scarceUnits = crowdSize / 10;

const heap = `${Math.floor(totalmem() / 3 / 2 ** 20)}m`;
/**
 * Flags for the emulator, which stops for seconds whenever its heap has to grow. That would land on
 * one side of a ratio, so it starts with all that it may have.
 */
export const steadyHeap = [`-Xms${heap}`, `-Xmx${heap}`, '-Xmn96m'];

/** The usual size is 5,000 users and 20,000 items. */
export function saleOfSize(times: number): SaleData {
  return {
    users: generateUsers(crowdSize * times),
    items: generateItems(20_000 * times, () => plenty),
  };
}

export interface Bench {
  readonly lab: Lab;
  readonly ceiling: Ceiling;
  readonly results: Results;
  readonly runs: number;
  /** How many the smaller of the packing group's shops has. */
  readonly orders: number;
  /** The commit to compare with. */
  readonly baseline: string | false;
}

/** Every scenario runs with the sale's window and a payment deadline set, the costlier case. */
export async function openSale(
  { lab }: Bench,
  data: SaleData,
  hashCost?: HashCost,
): Promise<LabSale> {
  const sale = await lab.sale(data, hashCost);
  const settings = {
    opensAtMs: Date.now() - dayMs,
    closesAtMs: Date.now() + dayMs,
    paymentWindowSeconds: usualWindowSeconds,
  };
  await sale.store.submit(command('changeSale', { edit: settings, by: 'bench' }));
  return sale;
}

/**
 * In a quiet shop the scheduled function runs for a moment each minute, and could miss every round.
 * Once a sale has just opened, it runs throughout.
 */
export async function startBusyScheduler(fleet: Fleet, preload?: string): Promise<Scheduler> {
  await changeSale(fleet.pools, { opens_at: new Date() });
  return Scheduler.start({ ...fleet.sale, preload });
}

export function setPaymentWindow(
  pools: readonly Pool[],
  seconds: number = usualWindowSeconds,
): Promise<void> {
  return changeSale(pools, { payment_window_seconds: seconds });
}

async function changeSale(pools: readonly Pool[], body: object): Promise<void> {
  const pool = pools[0] as Pool;
  const token = await logIn(pool, 'root');
  await expectOk(pool, { method: 'PATCH', path: '/admin/sale', token, body });
  await sleep(propagationMs);
}
